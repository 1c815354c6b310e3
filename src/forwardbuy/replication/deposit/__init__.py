"""`forwardbuy deposit`: pack a finished run as a replication package."""
