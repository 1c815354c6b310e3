"""Where the buyer stands today: the month, its price, and the stock, demand and open orders."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array
from forwardbuy.buying.checking.inputs import Amounts, as_month, as_monthly, by_month_from, is_dated
from forwardbuy.buying.deciding.decision import months_in_view
from forwardbuy.buying.deciding.model import CostModel, Position
from forwardbuy.buying.terms.term import check_amount
from forwardbuy.buying.terms.terms import Terms
from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.months import describe_months


def settle_month(
    last: pd.Period, given: str | pd.Period | None, demand: Amounts, has_price: bool, has_deal: bool
) -> tuple[pd.Period, bool, list[str]]:
    """Return this month, and whether the last price must stand for today's."""
    now = pd.Period.now("M")
    if given is not None:
        month = as_month(given, "The month")
        is_carried = has_deal and not has_price and month == last + 1
    elif last > now:
        raise ForwardbuyError(
            f"The prices run to {last}, which is in the future. Give later ones as a "
            "forecast, or say which month it is with --month."
        )
    else:
        starts_next = is_dated(demand) and as_monthly(demand, "Demand").index[0] == last + 1
        is_carried = not has_price and (starts_next or (has_deal and last + 1 == now))
        month = last + 1 if (has_price or is_carried) and last < now else last
    notices = [f"This is the plan for {month}, so {last}'s price is taken as today's."] * is_carried
    if given is None and month < now:
        update = f" Bring the prices up to {now - 1}." if last < now - 1 else ""
        ask = "" if has_price or is_carried else " Give today's market price with --price."
        notices.append(
            f"The last price, of {last}, is stale: this is the plan for {month}, and it is "
            f"now {now}.{update}{ask}"
        )
    return month, is_carried, notices


def position_of(
    month: pd.Period,
    demand: Amounts,
    on_hand: float,
    open_orders: Sequence[float] | pd.Series | None,
    terms: Terms,
) -> tuple[Position, list[str]]:
    """Return the position, and a notice on open orders that cannot serve the horizon."""
    reach = terms.lead_time + 1 + terms.horizon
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
    if is_dated(open_orders):
        due = as_monthly(open_orders, "The open orders")
        if due.index[0] < month:
            raise ForwardbuyError(
                f"An open order is due in {due.index[0]}, before {month}. Count it in the stock "
                "on hand if it has come, or give its new month."
            )
        open_orders = due.reindex(pd.period_range(month, due.index[-1]), fill_value=0.0)
    listed = [] if open_orders is None else np.atleast_1d(open_orders).tolist()
    given = by_month_from(listed, month, len(listed), "The open order") if listed else np.zeros(0)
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


def reserved_stock(model: CostModel, earmarked: Sequence[float] | None, horizon: int) -> Array:
    """Return the paper's q_j: as given, or else the stock, for the nearest months."""
    position, lead = model.position, model.terms.lead_time
    demands = position.demands[lead + 1 : lead + 1 + horizon]
    if earmarked is None:
        spare = (model.idle_stocks - model.safety_stocks)[lead] - (np.cumsum(demands) - demands)
        return np.asarray(spare.clip(0, demands))
    given = by_month_from(earmarked, position.month + lead + 1, len(demands), "The earmarked stock")
    return np.minimum(np.pad(given, (0, len(demands) - len(given))), demands)
