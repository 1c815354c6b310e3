"""Why an order is what it is, and what a back-test found."""
