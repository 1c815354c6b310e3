"""`forwardbuy compare`: say whether two finished runs agree."""
