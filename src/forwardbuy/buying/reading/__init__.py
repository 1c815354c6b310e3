"""Read the buyer's options, files and lists of items."""
