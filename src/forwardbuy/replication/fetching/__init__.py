"""Getting each series that the workflow needs, and keeping a record of it."""
