"""A buyer's list of items: a row of options for each."""
