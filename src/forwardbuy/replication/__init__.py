"""The researcher's wing: the replication of Park (2013), and the further studies."""
