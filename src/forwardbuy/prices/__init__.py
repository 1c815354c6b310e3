"""Monthly price series: reading, fetching and deflating them."""
