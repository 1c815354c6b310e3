"""The studies' cost ratios with their intervals: the panel, and the month-end quotes."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from forwardbuy.plots.style import GREY, POLICY_STYLES, RATIO_LABEL, legend_below, panels

_POLICIES = ("golabi", "original", "revised", "recommended")
_GROUPS = {"imf": "IMF commodities", "fuels": "EIA fuels"}
_SETTINGS = {
    "averages": "Decide and deal\non averages",
    "averages_dealt_at_quote": "Decide on averages,\ndeal at the quote",
    "averages_and_todays_quote": "Past averages and today's\nquote; deal at the quote",
    "quotes": "Decide and deal\non quotes",
}


def _estimate(axes: Axes, row: pd.Series, place: float, **style: object) -> None:
    errors = [[max(row["cost_ratio"] - row["low"], 0)], [max(row["high"] - row["cost_ratio"], 0)]]
    axes.errorbar(row["cost_ratio"], place, xerr=errors, **style | {"ls": ""})  # type: ignore[arg-type]


def panel_ratios(panel: pd.DataFrame) -> Figure:
    """Draw every series' cost ratio, and the mean with its interval."""
    groups = [group for group in _GROUPS if group in set(panel["group"])]
    figure, grid = panels(len(groups), 2, 0.6 + 1.75 * len(groups), sharex=True, sharey=True)
    for row, group in zip(grid, groups, strict=True):
        for axes, span in zip(row, ("design", "later"), strict=True):
            rows = panel[(panel["group"] == group) & (panel["span"] == span)]
            for place, policy in enumerate(_POLICIES if len(rows) else ()):
                own = rows[rows["policy"] == policy].set_index("series")
                ratios, mean = own["cost_ratio"].drop("mean"), own.loc["mean"]
                jitter = 0.3 * np.sin(2.4 * np.arange(len(ratios)))
                colour = POLICY_STYLES[policy]["color"]
                axes.plot(ratios, place + jitter, "o", color=colour, ms=2.5, mew=0, alpha=0.75)
                _estimate(axes, mean, place, marker="D", color="black", ms=3.5, lw=1, capsize=2)
                axes.set_title(f"{_GROUPS[group]}, {mean['first']} to {mean['last']}")
            axes.axvline(100, color=GREY, lw=0.6)
            axes.set_yticks(range(4), [POLICY_STYLES[policy]["label"] for policy in _POLICIES])
            axes.set_ylim(3.6, -0.6)
            axes.grid(axis="x")
    figure.supxlabel(RATIO_LABEL, size=9)
    return figure


def month_end_ratios(table: pd.DataFrame) -> Figure:
    """Draw each policy's cost ratio under each way of deciding and dealing."""
    figure, [[axes]] = panels(1, 1, 3.0)
    rows = table.set_index(["setting", "policy"])
    for place, setting in enumerate(_SETTINGS if len(table) else ()):
        for offset, policy in enumerate(_POLICIES):
            style = POLICY_STYLES[policy] | ({"label": None} if place else {})
            _estimate(
                axes, rows.loc[setting, policy], place + 0.17 * (offset - 1.5), **style, lw=0.9
            )
    axes.axvline(100, color=GREY, lw=0.6)
    axes.set_yticks(range(len(_SETTINGS)), list(_SETTINGS.values()))
    axes.set(xlabel=RATIO_LABEL, ylim=(3.5, -0.5))
    axes.grid(axis="x")
    if len(table):
        legend_below(figure, axes)
    return figure
