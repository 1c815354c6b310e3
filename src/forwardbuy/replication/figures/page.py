"""The size of a figure on the page."""

from typing import Any

from matplotlib.figure import Figure

WIDTH = 6.5  # inches: a journal page's text width
TALLEST = 8.5  # inches: a page, less the caption


def panels(rows: int, columns: int, height: float, **sharing: Any) -> tuple[Figure, Any]:
    """Return a page-wide figure and its two-dimensional array of axes."""
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **sharing)
