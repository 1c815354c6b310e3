"""Costs over k with the forecast fitted in sample and in real time."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.figures.commodities import one_table
from forwardbuy.replication.figures.drawing import (
    RATIO_LABEL,
    TALLEST,
    is_narrow,
    panels,
    text_size,
    weight_axis,
    weight_places,
)
from forwardbuy.style import house_style, legend_below, plain, policy_styles

COST_COLUMNS = ["fit", "policy", "risk_weight", "cost_ratio"]
_TITLES = {"in_sample": "fitted in sample (sees the future)", "real_time": "fitted in real time"}


def look_ahead_numbers(fits: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Return the cost ratios of the paper's policies under the two fits."""
    table = one_table(fits)
    is_shown = table["policy"].isin(POLICIES) & table["fit"].isin(_TITLES)
    return table.loc[is_shown, ["commodity", *COST_COLUMNS]]


def costs_by_fit(
    numbers: pd.DataFrame, labels: Mapping[str, str], titles: Mapping[str, str], height: float
) -> tuple[Figure, Any, dict[float, int]]:
    """Draw every policy's cost over k, with a row for each commodity and a column for each fit.

    Return the figure, its axes and the places of k.
    """
    commodities = numbers["commodity"].unique()
    # Three commodities fit on a narrow page. More run past it, so that no panel is crushed.
    stacked_height = max(min(1.75 * height, TALLEST / text_size(1)), 2.5 * len(commodities))
    figure, grid = panels(len(commodities), 2, height, stacked_height, sharey="row", sharex=True)
    styles, places = policy_styles(numbers["policy"]), weight_places(numbers["risk_weight"])
    for row, commodity in zip(grid, commodities, strict=True):
        table = numbers[numbers["commodity"] == commodity]
        for axes, (fit, title) in zip(row, titles.items(), strict=True):
            for policy, rows in table[table["fit"] == fit].groupby("policy", sort=False):
                curve, style = rows.sort_values("risk_weight"), styles[policy]
                if curve["risk_weight"].isna().all():
                    axes.axhline(curve["cost_ratio"].item(), **style | {"marker": ""}, lw=1)
                else:
                    axes.plot(curve["risk_weight"].map(places), curve["cost_ratio"], **style)
            axes.set_title(plain(labels[commodity]) + title)
            weight_axis(axes, places)
            axes.label_outer()
    figure.supylabel(RATIO_LABEL, size="medium")
    return figure, grid, places


@house_style()
def draw_look_ahead(numbers: pd.DataFrame, labels: Mapping[str, str]) -> Figure:
    """Draw the costs over k under each fit, in a row for each commodity."""
    height = 0.6 + 2.1 * numbers["commodity"].nunique()
    joint = ",\n" if is_narrow() else ", "
    titles = {fit: joint + title for fit, title in _TITLES.items()}
    figure, grid, _ = costs_by_fit(numbers, labels, titles, height)
    legend_below(figure, grid[0, 0])
    return figure
