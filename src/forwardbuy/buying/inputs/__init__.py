"""From arguments, files and lists of items to values."""
