"""`forwardbuy explain`: follow one decision of a finished run."""
