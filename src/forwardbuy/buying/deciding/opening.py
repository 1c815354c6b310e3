"""The position from which today's order is decided: the stock, demand and open orders."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from forwardbuy.buying.checking.inputs import Amounts, as_monthly, by_month_from, is_dated
from forwardbuy.buying.deciding.decision import months_in_view
from forwardbuy.buying.deciding.model import CostModel, Position
from forwardbuy.buying.options import about
from forwardbuy.buying.terms.term import check_amount
from forwardbuy.buying.terms.terms import Terms
from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.arrays import Array
from forwardbuy.model.prices import describe_months


@about("demand")
def _demands_in_view(
    month: pd.Period, demand: Amounts, reach: int, terms: Terms
) -> tuple[Array, bool]:
    """Return the demands that a decision looks at, and whether more follow."""
    by_month_from(demand, month, reach, "Demand")  # A gap is an error only within the horizon.
    in_view = months_in_view(terms)
    if is_dated(demand):
        known = as_monthly(demand, "Demand").reindex(pd.period_range(month, periods=in_view + 1))
        demand = known[known.notna().cummin()]
    demands = by_month_from(demand, month, in_view + 1, "Demand")
    demands, goes_on = demands[:in_view], bool(demands[in_view:].any())
    if len(demands) <= terms.lead_time:
        raise ForwardbuyError(
            f"Demand ends in {month + len(demands) - 1}, before an order placed now arrives in "
            f"{month + terms.lead_time}. Give the demand of later months."
        )
    return demands, goes_on


@about("open_orders")
def _deliveries_due(month: pd.Period, open_orders: Sequence[float] | pd.Series | None) -> Array:
    if is_dated(open_orders):
        due = as_monthly(open_orders, "The open orders")
        if due.index[0] < month:
            raise ForwardbuyError(
                f"An open order is due in {due.index[0]}, before {month}. Count it in the stock "
                "on hand if it has come, or give its new month."
            )
        open_orders = due.reindex(pd.period_range(month, due.index[-1]), fill_value=0.0)
    listed = [] if open_orders is None else np.atleast_1d(open_orders).tolist()
    return by_month_from(listed, month, len(listed), "The open order") if listed else np.zeros(0)


def position_of(
    month: pd.Period,
    demand: Amounts,
    on_hand: float,
    open_orders: Sequence[float] | pd.Series | None,
    terms: Terms,
) -> tuple[Position, list[str]]:
    """Return the position, and a notice on open orders that cannot serve the horizon."""
    reach = terms.lead_time + 1 + terms.horizon
    demands, goes_on = _demands_in_view(month, demand, reach, terms)
    given = _deliveries_due(month, open_orders)
    deliveries = np.pad(given, (0, len(demands)))[: len(demands)]
    stock = check_amount("The stock on hand", on_hand)
    position = Position(month, stock, demands, deliveries, goes_on)
    if late := [month + int(s) for s in np.flatnonzero(given) if s >= min(reach, len(demands))]:
        last = month + len(demands) - 1
        return position, [
            f"Open orders due in {describe_months(late)} come after the months that this order can "
            f"cover. Your limits take them into account up to {last}, and no further."
        ]
    return position, []


@about("earmarked")
def reserved_stock(model: CostModel, earmarked: Sequence[float] | None, horizon: int) -> Array:
    """Return the paper's q_j: as given, or else the stock, for the nearest months."""
    position, lead = model.position, model.terms.lead_time
    demands = position.demands[lead + 1 : lead + 1 + horizon]
    if earmarked is None:
        spare = (model.idle_stocks - model.safety_stocks)[lead] - (np.cumsum(demands) - demands)
        return np.asarray(spare.clip(0, demands))
    given = by_month_from(earmarked, position.month + lead + 1, len(demands), "The earmarked stock")
    return np.minimum(np.pad(given, (0, len(demands) - len(given))), demands)
