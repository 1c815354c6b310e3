"""How much to order this month."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array
from forwardbuy.buying.decision import Decision, Position, decide
from forwardbuy.buying.explanation import expected_costs, schedule_table
from forwardbuy.buying.inputs import (
    Amounts,
    as_month,
    as_monthly,
    by_month_from,
    is_dated,
    usable_history,
)
from forwardbuy.buying.objective import objective_of
from forwardbuy.buying.terms import Terms, check_amount
from forwardbuy.errors import ForwardbuyError
from forwardbuy.forecast.outlook import Outlook
from forwardbuy.policy.catalogue import DEFAULT_POLICY
from forwardbuy.policy.definition import Policy, as_policy
from forwardbuy.policy.paper import no_forward
from forwardbuy.policy.recommended import recommended
from forwardbuy.policy.rules import expected_prices

_QUOTE_CHANGES = (-0.10, -0.05, -0.02, 0.0, 0.02, 0.05, 0.10)


@dataclass(frozen=True)
class Plan:
    """The month's order and the reasons for it. docs/api.md explains the tables' columns."""

    order: float
    month: pd.Period
    delivery_month: pd.Period
    price: float
    policy: str
    needed: float
    schedule: pd.DataFrame
    sensitivity: pd.DataFrame
    costs: pd.DataFrame
    notices: list[str]


def plan(
    prices: pd.Series,
    demand: Amounts,
    on_hand: float = 0.0,
    *,
    price: float | None = None,
    month: str | pd.Period | None = None,
    open_orders: Sequence[float] | pd.Series | None = None,
    forecast: Sequence[float] | pd.Series | None = None,
    policy: Policy | str = DEFAULT_POLICY,
    terms: Terms | None = None,
    deflator: pd.Series | None = None,
    earmarked: Sequence[float] | None = None,
) -> Plan:
    """Return how much to order now.

    Args:
        prices: Past prices by month.
        demand: One number for every month, a list from this month on, or a series by month.
        on_hand: Stock before this month's deliveries and demand (the paper's I_{i-1}).
        price: Today's quote (p_i). Without it, the last of `prices` is today's.
        month: This month. Later prices are ignored.
        open_orders: Deliveries that are already due, from this month on.
        forecast: The buyer's own expected prices from next month on, in today's money.
        policy: A built-in policy's name, or your own `Policy`.
        terms: Costs, limits and risk.
        deflator: A price index, to take inflation out of the history.
        earmarked: For `original`, what is reserved for each month after delivery (q_j). By
            default the stock is reserved for the nearest months.

    Raises:
        ForwardbuyError: If an input is unusable, or no order meets the demand and the limits.
    """
    policy, terms = as_policy(policy), terms or Terms()
    prices, now, notices = _with_today(as_monthly(prices, "The price series"), price, month, demand)
    history, history_notices = usable_history(prices, now, now, deflator)
    position = _position(now, demand, on_hand, open_orders, terms)
    lead, today = terms.lead_time, float(history.iloc[-1])
    own = _own_forecast(forecast, now, terms.horizon)
    horizon = terms.horizon if own is None else len(own)
    reserved = _reserved(position, earmarked, lead, horizon) if policy.full_rule.earmarks else None
    if own is not None and policy is recommended:  # Its margin is for its own forecast's errors.
        policy = replace(policy, rule=replace(policy.full_rule, waiting_prices=expected_prices))

    def outlook(market: float) -> Outlook:
        moved = pd.Series([*history.iloc[:-1], market], history.index)
        found = policy.outlook(moved, history.index[-1:], horizon)
        return found if own is None else replace(found, means=own[None])

    def decision(follow: Policy, quote: float, view: Outlook) -> Decision:
        quoted, rule = replace(view, prices=np.array([quote])), follow.full_rule
        waiting = follow.waiting_outlook(quoted, terms.holding_at(quote))
        objective = objective_of(
            rule, waiting, 0, position.demands[lead : lead + 1 + horizon], terms
        )
        return decide(rule, objective, position, terms, reserved)

    view = outlook(today)
    chosen = decision(policy, today, view)
    needed = decision(no_forward, today, view).order
    quotes = today * (1 + np.array(_QUOTE_CHANGES))
    sensitivity = {
        "price": quotes,
        "order_if_quote_moves": [decision(policy, quote, view).order for quote in quotes],
        "order_if_market_moves": [
            decision(policy, quote, outlook(quote)).order for quote in quotes
        ],
    }
    waiting = policy.waiting_outlook(view, terms.holding_at(today)).means[0]
    margins = np.nan * waiting if policy is no_forward else view.means[0] - waiting
    facts = lead, today, view.forecast(0), terms.holding_at(today)
    return Plan(
        chosen.order,
        now,
        now + lead,
        today,
        policy.name,
        needed,
        schedule_table(position, chosen.order, *facts, margins),
        pd.DataFrame(sensitivity, pd.Index(_QUOTE_CHANGES, name="change")),
        expected_costs(position, (chosen.order, needed), *facts),
        notices + history_notices + _cautions(history, position, chosen, terms, horizon),
    )


def _with_today(
    prices: pd.Series, price: float | None, given: str | pd.Period | None, demand: Amounts
) -> tuple[pd.Series, pd.Period, list[str]]:
    """Settle which month this is, and end the prices with its quote."""
    last, now, notices = prices.index[-1], pd.Period.now("M"), []
    if price is not None and not check_amount("Today's price", price) > 0:
        raise ForwardbuyError("Today's price is 0; it must be above zero.")
    if given is not None:
        month = as_month(given, "The month")
    else:
        if last > now:
            raise ForwardbuyError(
                f"The prices run to {last}, which is in the future. Give later ones as a "
                "forecast, or say which month it is with --month."
            )
        starts_next = is_dated(demand) and as_monthly(demand, "Demand").index[0] == last + 1
        if price is None and starts_next:
            price = prices.iloc[-1]
            notices.append(f"Demand starts in {last + 1}, so {last}'s price is taken as today's.")
        month = last + 1 if price is not None and last < now else last
        if month < now:
            update = f" Bring the prices up to {now - 1}." if last < now - 1 else ""
            quote = " Give today's quote with --price." if price is None else ""
            notices.append(
                f"The last price, of {last}, is stale: this is the plan for {month}, and it is "
                f"now {now}.{update}{quote}"
            )
    if price is not None:
        prices = pd.concat([prices[: month - 1], pd.Series([float(price)], [month])])
    return prices, month, notices


def _position(
    month: pd.Period,
    demand: Amounts,
    on_hand: float,
    open_orders: Sequence[float] | pd.Series | None,
    terms: Terms,
) -> Position:
    count = terms.lead_time + 1 + terms.horizon
    demands = by_month_from(demand, month, count, "Demand")
    if len(demands) <= terms.lead_time:
        raise ForwardbuyError(
            f"Demand ends in {month + len(demands) - 1}, before an order placed now arrives in "
            f"{month + terms.lead_time}. Give the demand of later months."
        )
    deliveries = np.zeros(len(demands))
    if is_dated(open_orders):
        due = as_monthly(open_orders, "The open orders")
        if due.index[0] < month:
            raise ForwardbuyError(
                f"An open order is due in {due.index[0]}, before {month}. Count it in the stock "
                "on hand if it has come, or give its new month."
            )
        open_orders = due.reindex(pd.period_range(month, periods=count), fill_value=0.0)
    if open_orders is not None and len(listed := np.atleast_1d(open_orders).tolist()):
        given = by_month_from(listed, month, len(demands), "The open order")
        deliveries[: len(given)] = given
    return Position(month, check_amount("The stock on hand", on_hand), demands, deliveries)


def _own_forecast(
    forecast: Sequence[float] | pd.Series | None, month: pd.Period, horizon: int
) -> Array | None:
    if forecast is None:
        return None
    own = by_month_from(forecast, month + 1, horizon, "The forecast")
    if own.min() == 0:
        raise ForwardbuyError(
            f"The forecast for {month + 1 + int(own.argmin())} is 0; it must be above zero."
        )
    return own


def _reserved(
    position: Position, earmarked: Sequence[float] | None, lead: int, horizon: int
) -> Array:
    demands = position.demands[lead + 1 : lead + 1 + horizon]
    if earmarked is None:
        spare = position.closing_stocks()[lead] - (np.cumsum(demands) - demands)
        return np.asarray(spare.clip(0, demands))
    given = by_month_from(earmarked, position.month + lead + 1, len(demands), "The earmarked stock")
    return np.minimum(np.pad(given, (0, len(demands) - len(given))), demands)


def _cautions(
    history: pd.Series, position: Position, chosen: Decision, terms: Terms, horizon: int
) -> list[str]:
    stocks, last = position.closing_stocks(), position.month + len(position.demands) - 1
    move = history.iloc[-1] / history.iloc[-2]
    cautions = {
        f"Today's price is {move:.3g} times last month's. Check its unit and currency.": (
            not 0.6 < move < 1.6
        ),
        "The price has not changed for a year, so the forecast knows little of its risk.": (
            np.ptp(history.iloc[-12:]) <= 1e-9 * history.iloc[-1]
        ),
        f"Demand is given only to {last}; none is assumed after it.": (
            len(position.demands) <= terms.lead_time + terms.horizon
        ),
        f"The forecast ends in {position.month + horizon}, so the plan looks no further.": (
            horizon < terms.horizon
        ),
        f"Stock and open orders already cover all demand to {last}.": stocks.min() >= 0,
        f"Stock and open orders alone exceed the storage limit in "
        f"{position.month + int(stocks.argmax())}.": stocks.max() > terms.room,
        f"Without your limits, the order would be {chosen.wanted:,.6g}.": not np.isclose(
            chosen.order, chosen.wanted, rtol=1e-6, atol=0
        ),
    }
    return [text for text, applies in cautions.items() if applies]
