"""Cost against the price risk taken, as k grows."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from forwardbuy.replication.figures.commodities import one_table
from forwardbuy.replication.figures.drawing import (
    RATIO_LABEL,
    TWO_LINE_RATIO_LABEL,
    is_narrow,
    panels,
)
from forwardbuy.style import house_style, legend_below, plain, policy_styles

# Each panel's columns of risk and of cost, and the risk's name and unit.
_FRONTIERS = (
    ("budget_gap", "cost_ratio", "Budget gap on actual prices\n(% of the mean monthly bill)"),
    ("spread", "path_cost", "Standard deviation over paths\n(% of mean cost as needed)"),
    ("tail", "path_cost", "Mean of the dearest 5% of paths\n(% of mean cost as needed)"),
)


def price_risk_numbers(risks: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Return each policy's costs and its three measures of risk, at every k."""
    measures = ["cost_ratio", "budget_gap", "path_cost", "spread", "tail"]
    return one_table(risks)[["commodity", "policy", "risk_weight", *measures]]


@house_style()
def draw_price_risk(numbers: pd.DataFrame, labels: Mapping[str, str]) -> Figure:
    """Draw a panel for each commodity and measure of risk."""
    commodities = numbers["commodity"].unique()
    count = len(commodities)
    figure, grid = panels(count, 3, 0.8 + 1.9 * count, stacked_height=0.5 + 4.0 * count)
    styles = policy_styles(numbers["policy"])
    for row, commodity in zip(grid, commodities, strict=True):
        table = numbers[numbers["commodity"] == commodity].sort_values("risk_weight")
        for axes, (risk, cost, name) in zip(row, _FRONTIERS, strict=True):
            for policy, style in styles.items():
                curve = table[table["policy"] == policy]
                line = style | {"ls": ""} if len(curve) == 1 else style
                axes.plot(curve[risk], curve[cost], **line, lw=0.9, ms=3.5)
            start = table[table["policy"] == "revised"].iloc[0]
            ring = {"ms": 9, "mfc": "none", "mec": "black", "mew": 0.6}
            label = f"$k$ = {start['risk_weight']:g}"
            axes.plot(start[risk], start[cost], "o", **ring, label=label)
            axes.margins(x=0.08, y=0.15)
            axes.grid()
            if is_narrow() or commodity == commodities[-1]:
                axes.set_xlabel(name)
        row[0].set_title(plain(labels[commodity]))
        if not is_narrow():
            row[0].set_ylabel(TWO_LINE_RATIO_LABEL)
    if is_narrow():
        figure.supylabel(RATIO_LABEL, size="medium")
    legend_below(figure, grid[0, 0])
    return figure
