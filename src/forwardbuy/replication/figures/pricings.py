"""The recommended policy's cost ratio when an order is priced at the previous month's average."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from forwardbuy.model.names import DEFAULT_POLICY
from forwardbuy.replication.figures.drawing import RATIO_LABEL, panels
from forwardbuy.replication.figures.estimates import ESTIMATE, error_bars, without_quotes
from forwardbuy.style import BLUE, GREEN, GREY, VERMILION, house_style, legend_below

_LIMITS: dict[str, dict[str, Any]] = {
    "none": {"label": "No limit", "color": VERMILION, "marker": "o"},
    "storage_limit": {"label": "Room for one month's stock", "color": BLUE, "marker": "s"},
    "maximum_order": {"color": GREEN, "marker": "D"},
}


def pricings_numbers(pricings: pd.DataFrame) -> pd.DataFrame:
    """Return the cost ratios over the whole span, by limit and order day."""
    is_shown = (
        (pricings["pricing"] == "previous-month")
        & (pricings["policy"] == DEFAULT_POLICY)
        & (pricings["span"] == "whole")
    )
    return pricings[is_shown].reindex(columns=["limit", "order_day", "multiple", *ESTIMATE])


def _draw_limit(axes: Axes, places: Any, rows: pd.DataFrame, limit: str) -> None:
    style: dict[str, Any] = _LIMITS[limit] | {"lw": 0.9, "ms": 3.5, "capsize": 2}
    axes.errorbar(places, rows["cost_ratio"], error_bars(rows), **style)


@house_style()
def draw_pricings(numbers: pd.DataFrame) -> Figure:
    """Draw the cost ratio by maximum order, and by order day."""
    if numbers.empty:
        return without_quotes()
    figure, [[by_cap, by_day]] = panels(1, 2, 3.0, stacked_height=5.4, sharey=True)
    rows = dict(list(numbers.groupby("limit")))
    caps, free = rows["maximum_order"], rows["none"]
    _draw_limit(by_cap, range(len(caps)), caps, "maximum_order")
    # The maximum orders are all tried on one order day.
    _draw_limit(by_cap, [len(caps)], free[free["order_day"].isin(caps["order_day"])], "none")
    by_cap.set_xticks(range(len(caps) + 1), [*(f"{cap:g}" for cap in caps["multiple"]), "None"])
    by_cap.set_xlabel("Maximum order (months of demand)")
    for limit, shift in (("none", -0.25), ("storage_limit", 0.25)):
        _draw_limit(by_day, rows[limit]["order_day"] + shift, rows[limit], limit)
    by_day.set(xlabel="Order day", xticks=free["order_day"])
    for axes in (by_cap, by_day):
        axes.axhline(100, color=GREY, lw=0.6)
        if axes.get_subplotspec().is_first_col():
            axes.set_ylabel(RATIO_LABEL)
    legend_below(figure, by_day)
    return figure
