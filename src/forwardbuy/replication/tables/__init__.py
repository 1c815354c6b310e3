"""The tables in results/: declared once, and read by their keys."""
