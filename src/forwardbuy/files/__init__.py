"""A table as people save it: its text, cells, dates and numbers, and the price series in it."""
