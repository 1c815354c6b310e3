"""Find the series in a price file that has no mapping. It gains no new patterns."""
