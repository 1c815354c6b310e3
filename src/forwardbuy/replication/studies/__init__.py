"""Questions beyond the replication, for paper/studies.pdf."""
