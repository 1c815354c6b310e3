"""Cost against the forecast's skill."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from forwardbuy.replication.figures.commodities import one_table
from forwardbuy.replication.figures.drawing import TWO_LINE_RATIO_LABEL, panels
from forwardbuy.style import GREY, house_style, legend_below, plain, policy_styles


def skill_numbers(skills: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Return the mean cost ratios, and the central 90% of the revised policy's."""
    table = one_table(skills)
    table.loc[table["policy"] != "revised", ["low", "high"]] = np.nan
    return table[["commodity", "forecaster", "policy", "correlation", "cost_ratio", "low", "high"]]


@house_style()
def draw_skill(numbers: pd.DataFrame, labels: Mapping[str, str]) -> Figure:
    """Draw a row for each commodity, and a column for each forecaster."""
    commodities = numbers["commodity"].unique()
    height = 0.7 + 1.9 * len(commodities)
    figure, grid = panels(len(commodities), 2, height, 1.6 * height, sharex=True, sharey="row")
    styles = policy_styles(numbers["policy"])
    styles["revised"]["label"] += ", $k$ = 0"
    for row, commodity in zip(grid, commodities, strict=True):
        table = numbers[numbers["commodity"] == commodity]
        for axes, (forecaster, rows) in zip(row, table.groupby("forecaster"), strict=True):
            for policy, curve in rows.groupby("policy", sort=False):
                style = styles[policy]
                axes.plot(curve["correlation"], curve["cost_ratio"], **style, markevery=4)
                if curve["low"].notna().any():
                    band = {"color": style["color"], "alpha": 0.15, "lw": 0}
                    edges = curve["correlation"], curve["low"], curve["high"]
                    axes.fill_between(*edges, **band, label="Central 90% of draws")
            axes.axhline(100, color=GREY, lw=0.6)
            axes.set_title(f"{plain(labels[commodity])}, {forecaster} forecasts")
            axes.set_xlabel("Correlation of forecast and actual changes")
            axes.set_ylabel(TWO_LINE_RATIO_LABEL)
            axes.label_outer()
            axes.grid()
    legend_below(figure, grid[0, 0])
    return figure
