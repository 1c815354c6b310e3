"""What the figures of back-tests share: cost ratios with their intervals."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from forwardbuy.model.arrays import Array
from forwardbuy.replication.figures.drawing import panels

ESTIMATE = ["cost_ratio", "low", "high"]


def error_bars(rows: pd.DataFrame) -> Array:
    """Return how far each interval reaches below and above its cost ratio."""
    reaches = [rows["cost_ratio"] - rows["low"], rows["high"] - rows["cost_ratio"]]
    return np.array(reaches, float).clip(min=0)


def without_quotes() -> Figure:
    """Return a figure that says why it is empty."""
    figure, [[axes]] = panels(1, 1, 0.8)
    note = "This run lacks WTI's daily quotes.\nresults/studies/inputs.csv says how to add them."
    axes.text(0.5, 0.5, note, transform=axes.transAxes, ha="center", va="center")
    axes.set_axis_off()
    return figure
