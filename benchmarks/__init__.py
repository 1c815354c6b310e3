"""Timings, as ratios within one run. docs/scale.md has the results."""
