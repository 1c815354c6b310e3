"""Figures 7 and 12: total cost over the grid of k, and the share of it that is purchases."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from forwardbuy.replication.figures.drawing import TWO_LINE_RATIO_LABEL, panels
from forwardbuy.replication.figures.risk_weights import (
    compared_rows,
    draw_over_weights,
    fit_vertical_axis,
    is_revised_at,
    mark_papers_lowest,
)
from forwardbuy.style import VERMILION, house_style, legend_below


def weight_costs_numbers(
    summary: pd.DataFrame, weights: pd.DataFrame, reported: Mapping[str, float]
) -> pd.DataFrame:
    """Return our points, with Park's cost for Golabi's policy and his cheapest k."""
    columns = ["policy", "risk_weight", "cost_ratio", "purchase_share"]
    numbers = compared_rows(summary, weights)[columns]
    golabi = reported.get("ratio_golabi", np.nan)
    return numbers.assign(
        paper_cost_ratio=np.where(numbers["policy"] == "golabi", golabi, np.nan),
        paper_cheapest=is_revised_at(numbers, reported.get("cheapest_weight", np.nan)),
    )


@house_style()
def draw_weight_costs(numbers: pd.DataFrame) -> Figure:
    """Draw total cost, and the share of it that is purchases."""
    figure, [[total, purchases]] = panels(1, 2, 3.2, stacked_height=5.6)
    draw_over_weights(total, numbers, "cost_ratio")
    for ratio in numbers["paper_cost_ratio"].dropna():
        total.axhline(ratio, color=VERMILION, ls=":", lw=1.1, label=f"Park's Golabi: {ratio:g}")
    mark_papers_lowest(total, numbers, "cost_ratio", "paper_cheapest")
    ratios = numbers[["cost_ratio", "paper_cost_ratio"]].to_numpy(float).ravel()
    fit_vertical_axis(total, ratios, TWO_LINE_RATIO_LABEL)

    draw_over_weights(purchases, numbers, "purchase_share")
    shares = numbers["purchase_share"].to_numpy(float)
    fit_vertical_axis(purchases, shares, "Purchase cost\n(% of total cost)")
    figure.align_ylabels()
    legend_below(figure, total, 3)
    return figure
