"""How the saving on last month's average depends on a cap and on the order day."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from forwardbuy.buying.options import PREVIOUS, USUAL_ORDER_DAY
from forwardbuy.model.names import DEFAULT_POLICY
from forwardbuy.replication.figures.labels import RATIO_LABEL
from forwardbuy.replication.figures.page import panels
from forwardbuy.style import BLUE, GREEN, GREY, VERMILION, legend_below

_LIMITS: dict[str, dict[str, Any]] = {
    "none": {"label": "No limit", "color": VERMILION, "marker": "o"},
    "storage_limit": {"label": "Room for one month's stock", "color": BLUE, "marker": "s"},
    "maximum_order": {"color": GREEN, "marker": "D"},
}


def _estimates(axes: Axes, places: Any, rows: pd.DataFrame, limit: str) -> None:
    errors = rows[["low", "high"]].sub(rows["cost_ratio"], axis=0).abs().to_numpy().T
    axes.errorbar(places, rows["cost_ratio"], errors, lw=0.9, ms=3.5, capsize=2, **_LIMITS[limit])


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
    _estimates(by_cap, range(len(caps)), caps, "maximum_order")
    _estimates(by_cap, [len(caps)], free[free["order_day"] == USUAL_ORDER_DAY], "none")
    by_cap.set_xticks(range(len(caps) + 1), [*(f"{cap:g}" for cap in caps["multiple"]), "None"])
    for limit, shift in (("none", -0.25), ("storage_limit", 0.25)):
        _estimates(by_day, rows[limit]["order_day"] + shift, rows[limit], limit)
    by_day.set_xticks(free["order_day"])
    for axes in (by_cap, by_day):
        axes.axhline(100, color=GREY, lw=0.6)
    legend_below(figure, by_day)
    return figure
