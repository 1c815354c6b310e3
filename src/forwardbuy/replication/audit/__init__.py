"""`forwardbuy audit`: derive a finished run's tables again."""
