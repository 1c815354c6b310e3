"""The user's policies beside the paper's four, under both fits."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.figures.commodities import one_table
from forwardbuy.replication.figures.cross_validation import mark_choices, with_choices
from forwardbuy.replication.figures.drawing import TALLEST
from forwardbuy.replication.figures.look_ahead import COST_COLUMNS, costs_by_fit
from forwardbuy.style import house_style, legend_below

_TITLES = {
    "in_sample": "\nUneven: only the paper's policies see the future",
    "real_time": "\nThe fair comparison: all in real time",
}


def extra_policies_numbers(
    fits: Mapping[str, pd.DataFrame], weights: Mapping[str, pd.DataFrame]
) -> pd.DataFrame:
    """Return every policy's cost ratios. Only the user's, in real time, have their k marked."""
    costs = {
        commodity: with_choices(table[COST_COLUMNS], weights[commodity])
        for commodity, table in fits.items()
    }
    table = one_table(costs)
    is_marked = (table["fit"] == "real_time") & ~table["policy"].isin(POLICIES)
    table.loc[~is_marked, ["is_cross_validated", "is_fixed"]] = False
    return table[table["fit"].isin(_TITLES)]


@house_style()
def draw_extra_policies(numbers: pd.DataFrame, labels: Mapping[str, str]) -> Figure:
    """Draw every policy's cost over k under each fit, in a row for each commodity."""
    commodities = numbers["commodity"].unique()
    height = min(0.5 + 0.06 * numbers["policy"].nunique() + 2.4 * len(commodities), TALLEST)
    figure, grid, places = costs_by_fit(numbers, labels, _TITLES, height)
    for (uneven, fair), commodity in zip(grid, commodities, strict=True):
        mark_choices(fair, numbers[numbers["commodity"] == commodity], places, "Default $k$")
        uneven.set_facecolor("#F4F4F4")
        for axes in (uneven, fair):
            axes.margins(y=0.1)
    legend_below(figure, grid[0, 1])
    return figure
