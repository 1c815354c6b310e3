"""Costs over k with the forecast fitted in sample and in real time, for any policies."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from forwardbuy.replication.analysis.summary import POLICIES
from forwardbuy.replication.figures.cross_validation import mark_choices
from forwardbuy.replication.figures.drawing import (
    TALLEST,
    TWO_LINE_RATIO_LABEL,
    panels,
    weight_axis,
    weight_places,
)
from forwardbuy.style import (
    house_style,
    legend_below,
    plain,
    policy_styles,
)

_FIT_TITLES = {
    "in_sample": ", fitted in sample (sees the future)",
    "real_time": ", fitted in real time",
}
_EXTRA_POLICY_TITLES = {
    "in_sample": "\nUneven: only the paper's policies see the future",
    "real_time": "\nThe fair comparison: all in real time",
}


def costs_by_fit(
    fits: Mapping[str, pd.DataFrame], titles: Mapping[str, str], height: float
) -> tuple[Figure, Any, dict[float, int]]:
    """Draw every policy's cost over k, with a row for each commodity's label and a column each fit.

    Return the figure, its axes and the places of k.
    """
    figure, grid = panels(len(fits), len(titles), height, sharey="row", sharex=True)
    pooled = pd.concat(fits.values())
    styles, places = policy_styles(pooled["policy"]), weight_places(pooled["risk_weight"])
    for row, (label, table) in zip(grid, fits.items(), strict=True):
        for axes, (fit, title) in zip(row, titles.items(), strict=True):
            for policy, rows in table[table["fit"] == fit].groupby("policy", sort=False):
                curve, style = rows.sort_values("risk_weight"), styles[policy]
                if curve["risk_weight"].isna().all():
                    axes.axhline(curve["cost_ratio"].item(), **style | {"marker": ""}, lw=1)
                else:
                    axes.plot(curve["risk_weight"].map(places), curve["cost_ratio"], **style)
            axes.set_title(plain(label) + title)
            weight_axis(axes, places)
            axes.label_outer()
        row[0].set_ylabel(TWO_LINE_RATIO_LABEL)
    return figure, grid, places


@house_style()
def look_ahead(fits: Mapping[str, pd.DataFrame]) -> Figure:
    """Draw the paper's policies over k under each fit, one row for each commodity's label."""
    four = {label: table[table["policy"].isin(POLICIES)] for label, table in fits.items()}
    figure, grid, _ = costs_by_fit(four, _FIT_TITLES, 0.6 + 2.1 * len(fits))
    legend_below(figure, grid[0, 0])
    return figure


@house_style()
def extra_policy_costs(
    fits: Mapping[str, pd.DataFrame], weights: Mapping[str, pd.DataFrame]
) -> Figure:
    """Draw every policy's cost over k under each fit. Keys are commodities' labels."""
    count = pd.concat(fits.values())["policy"].nunique()
    height = min(0.5 + 0.06 * count + 2.4 * len(fits), TALLEST)
    figure, grid, places = costs_by_fit(fits, _EXTRA_POLICY_TITLES, height)
    for (uneven, fair), (label, table) in zip(grid, fits.items(), strict=True):
        extras = table[(table["fit"] == "real_time") & ~table["policy"].isin(POLICIES)]
        mark_choices(fair, extras, weights[label], places, "Default")
        uneven.set_facecolor("#F4F4F4")
        for axes in (uneven, fair):
            axes.margins(y=0.1)
    legend_below(figure, grid[0, 1])
    return figure
