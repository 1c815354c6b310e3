"""Cost ratios on other prices: more commodities, month-end quotes and formula pricing."""

from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from forwardbuy.buying.options import PREVIOUS, USUAL_ORDER_DAY
from forwardbuy.model.names import DEFAULT_POLICY, FORESIGHT
from forwardbuy.replication.figures.drawing import (
    RATIO_LABEL,
    TALLEST,
    panels,
)
from forwardbuy.style import (
    BLUE,
    GREEN,
    GREY,
    VERMILION,
    house_style,
    legend_below,
    policy_styles,
)

_GROUPS = {"imf": "IMF commodities", "fuels": "EIA fuels"}
_SETTINGS = {
    "averages": "Decide and deal\non averages",
    "averages_dealt_at_quote": "Decide on averages,\ndeal at the quote",
    "averages_and_todays_quote": "Past averages and today's\nquote; deal at the quote",
    "quotes": "Decide and deal\non quotes",
}
_LIMITS: dict[str, dict[str, Any]] = {
    "none": {"label": "No limit", "color": VERMILION, "marker": "o"},
    "storage_limit": {"label": "Room for one month's stock", "color": BLUE, "marker": "s"},
    "maximum_order": {"color": GREEN, "marker": "D"},
}


def _styles(table: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """Return the styles of all but perfect foresight, which would stretch the axis."""
    return policy_styles(policy for policy in table["policy"] if policy != FORESIGHT)


def _estimate(axes: Axes, row: pd.Series, place: float, **style: object) -> None:
    errors = [[max(row["cost_ratio"] - row["low"], 0)], [max(row["high"] - row["cost_ratio"], 0)]]
    axes.errorbar(row["cost_ratio"], place, xerr=errors, **style | {"ls": ""})  # type: ignore[arg-type]


@house_style()
def panel_ratios(panel: pd.DataFrame) -> Figure:
    """Draw every series' cost ratio, and the mean with its interval."""
    groups = [group for group in _GROUPS if group in set(panel["group"])]
    styles = _styles(panel)
    labels = [fill(style["label"], 20) for style in styles.values()]
    height = min(0.6 + (0.75 + 0.25 * len(styles)) * len(groups), TALLEST)
    figure, grid = panels(len(groups), 2, height, sharex=True, sharey=True)
    for row, group in zip(grid, groups, strict=True):
        for axes, span in zip(row, ("design", "later"), strict=True):
            rows = panel[(panel["group"] == group) & (panel["span"] == span)]
            for place, policy in enumerate(styles):
                by_series = rows[rows["policy"] == policy].set_index("series")
                if by_series.empty:
                    continue
                ratios, mean = by_series["cost_ratio"].drop("mean"), by_series.loc["mean"]
                jitter = 0.3 * np.sin(2.4 * np.arange(len(ratios)))
                colour = styles[policy]["color"]
                axes.plot(ratios, place + jitter, "o", color=colour, ms=2.5, mew=0, alpha=0.75)
                _estimate(axes, mean, place, marker="D", color="black", ms=3.5, lw=1, capsize=2)
                axes.set_title(f"{_GROUPS[group]}, {mean['first']} to {mean['last']}")
            axes.axvline(100, color=GREY, lw=0.6)
            axes.set_yticks(range(len(styles)), labels)
            axes.set_ylim(len(styles) - 0.4, -0.6)
            axes.grid(axis="x")
    figure.supxlabel(RATIO_LABEL, size=9)
    return figure


@house_style()
def month_end_ratios(table: pd.DataFrame) -> Figure:
    """Draw each policy's cost ratio under each way of deciding and dealing."""
    styles = _styles(table)
    figure, [[axes]] = panels(1, 1, np.clip(1.4 + 0.4 * len(styles), 3.0, TALLEST))
    for rank, (policy, style) in enumerate(styles.items()):
        rows = table[table["policy"] == policy].set_index("setting")
        offset = 0.68 / len(styles) * (rank - (len(styles) - 1) / 2)
        for place, setting in enumerate(_SETTINGS):
            named = style | ({"label": None} if place else {})
            _estimate(axes, rows.loc[setting], place + offset, **named, lw=0.9)
    axes.axvline(100, color=GREY, lw=0.6)
    axes.set_yticks(range(len(_SETTINGS)), list(_SETTINGS.values()))
    axes.set(xlabel=RATIO_LABEL, ylim=(3.5, -0.5))
    axes.grid(axis="x")
    if len(table):
        legend_below(figure, axes, 5)
    return figure


def _limit_estimates(axes: Axes, places: Any, rows: pd.DataFrame, limit: str) -> None:
    errors = rows[["low", "high"]].sub(rows["cost_ratio"], axis=0).abs().to_numpy().T
    axes.errorbar(places, rows["cost_ratio"], errors, lw=0.9, ms=3.5, capsize=2, **_LIMITS[limit])


@house_style()
def formula_savings(table: pd.DataFrame) -> Figure:
    """Draw the recommended policy's cost ratio by maximum order, and by order day."""
    figure, [[by_cap, by_day]] = panels(1, 2, 3.0, sharey=True)
    by_cap.set(xlabel="Maximum order (months of demand)", ylabel=RATIO_LABEL)
    by_day.set(xlabel="Order day")
    if table.empty:
        return figure
    is_ours = (table["pricing"] == PREVIOUS) & (table["policy"] == DEFAULT_POLICY)
    rows = dict(list(table[is_ours & (table["span"] == "whole")].groupby("limit")))
    caps, free = rows["maximum_order"], rows["none"]
    _limit_estimates(by_cap, range(len(caps)), caps, "maximum_order")
    _limit_estimates(by_cap, [len(caps)], free[free["order_day"] == USUAL_ORDER_DAY], "none")
    by_cap.set_xticks(range(len(caps) + 1), [*(f"{cap:g}" for cap in caps["multiple"]), "None"])
    for limit, shift in (("none", -0.25), ("storage_limit", 0.25)):
        _limit_estimates(by_day, rows[limit]["order_day"] + shift, rows[limit], limit)
    by_day.set_xticks(free["order_day"])
    for axes in (by_cap, by_day):
        axes.axhline(100, color=GREY, lw=0.6)
    legend_below(figure, by_day)
    return figure
