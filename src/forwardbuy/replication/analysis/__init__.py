"""Summaries and tests of simulated costs."""
