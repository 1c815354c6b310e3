"""Guess what a list or a file of quantities means, if it has no mapping."""
