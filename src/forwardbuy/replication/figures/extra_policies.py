"""The config's extra policies beside the paper's four."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from forwardbuy.replication.analysis.summary import POLICIES
from forwardbuy.replication.figures.evidence import costs_by_fit
from forwardbuy.replication.figures.page import TALLEST
from forwardbuy.replication.figures.risk_weights import mark_choices
from forwardbuy.style import legend_below

_TITLES = {
    "in_sample": "\nUneven: only the paper's policies see the future",
    "real_time": "\nThe fair comparison: all in real time",
}


def extra_policy_costs(
    fits: Mapping[str, pd.DataFrame], weights: Mapping[str, pd.DataFrame]
) -> Figure:
    """Draw every policy's cost over k under each fit. Keys are commodities' labels."""
    count = pd.concat(fits.values())["policy"].nunique()
    height = min(0.5 + 0.06 * count + 2.4 * len(fits), TALLEST)
    figure, grid, places = costs_by_fit(fits, _TITLES, height)
    for (uneven, fair), (label, table) in zip(grid, fits.items(), strict=True):
        extras = table[(table["fit"] == "real_time") & ~table["policy"].isin(POLICIES)]
        mark_choices(fair, extras, weights[label], places, "Default")
        uneven.set_facecolor("#F4F4F4")
        for axes in (uneven, fair):
            axes.margins(y=0.1)
    legend_below(figure, grid[0, 1])
    return figure
