"""How much to order this month."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.buying.checking.inputs import Amounts
from forwardbuy.buying.checking.market import Market
from forwardbuy.buying.checking.price_options import PriceOptions
from forwardbuy.buying.checking.pricing import likely_cap
from forwardbuy.buying.deciding.decision import Decision, decide, model_at
from forwardbuy.buying.deciding.objective import objective_of
from forwardbuy.buying.deciding.opening import position_of, reserved_stock
from forwardbuy.buying.explaining.comparison import compare_with_baseline
from forwardbuy.buying.explaining.explanation import schedule_table
from forwardbuy.buying.explaining.market_remarks import market_cautions, market_reasons
from forwardbuy.buying.explaining.remarks import (
    in_full,
    later_orders,
    lot_reasons,
    position_cautions,
)
from forwardbuy.buying.options import AVERAGE, PREVIOUS
from forwardbuy.buying.terms.terms import Terms
from forwardbuy.errors import ForwardbuyError
from forwardbuy.forecast.outlook import Outlook
from forwardbuy.policy.catalogue import as_policy
from forwardbuy.policy.definition import Policy
from forwardbuy.policy.names import BASELINE, DEFAULT_POLICY
from forwardbuy.policy.recommended import recommended
from forwardbuy.policy.rules import expected_prices
from forwardbuy.policy.waiting import waiting_gains

QUOTE_CHANGES = (-0.10, -0.05, -0.02, 0.0, 0.02, 0.05, 0.10)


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
    market_price: float = np.nan
    reasons: list[str] = field(default_factory=list)
    cash: float = np.nan
    shortfall: float = np.nan
    baseline: float = np.nan
    later_orders: pd.Series = field(default_factory=lambda: pd.Series(dtype=float))
    unused: float = 0.0
    costed_until: pd.Period | None = None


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
    quote: float | None = None,
    price_changes: Mapping[str | pd.Period, float] | None = None,
    accept_prices: bool = False,
    bridge_gaps: int = 0,
    pricing: str = AVERAGE,
    order_day: int | None = None,
) -> Plan:
    """Return how much to order now.

    Args:
        prices: Past prices by month.
        demand: One number for every month, a list from this month on, or a series by month.
        on_hand: Stock before this month's deliveries and demand (the paper's I_{i-1}).
        price: The whole market's price today. Without it, the last of `prices` is today's.
        month: This month. Later prices are ignored.
        open_orders: Deliveries that are already due, from this month on.
        forecast: The buyer's own expected prices from next month on, in today's money.
        policy: A built-in policy's name, or your own `Policy`.
        terms: Costs, limits and risk.
        deflator: A price index, to take inflation out of the history.
        earmarked: For `original`, what is reserved for each month after delivery (q_j). By
            default the stock is reserved for the nearest months.
        quote: A price open to this buyer for today's order only. It leaves the forecast alone.
        price_changes: Announced changes, each from its month on: {"2027-01": 0.05} is a rise of 5%.
        accept_prices: Whether to go on although a price looks absurd.
        bridge_gaps: The longest gap in `prices`, in months, to fill with the price before it.
        pricing: What an order pays: the month's `average`, the order day's `spot` quote, or the
            average of the `previous-month`. The last two need `prices` by day.
        order_day: The day of the month of the order. Later quotes are ignored.

    Raises:
        ForwardbuyError: If an input is unusable, or no order meets the demand and the limits.
    """
    policy, terms = as_policy(policy), terms or Terms()
    options = PriceOptions(
        price=price,
        quote=quote,
        month=month,
        forecast=forecast,
        price_changes=price_changes,
        deflator=deflator,
        accept_prices=accept_prices,
        bridge_gaps=bridge_gaps,
        pricing=pricing,
        order_day=order_day,
    )
    market = Market.of(prices, demand, policy, terms, options)
    return plan_in(market, policy, terms, demand, on_hand, open_orders, earmarked)


def plan_in(
    market: Market,
    policy: Policy,
    terms: Terms,
    demand: Amounts,
    on_hand: float,
    open_orders: Sequence[float] | pd.Series | None = None,
    earmarked: Sequence[float] | None = None,
    changes: Sequence[float] = QUOTE_CHANGES,
) -> Plan:
    """Plan in a checked market. `changes` are the moves of price in the table of sensitivity."""
    position, notices = position_of(market.month, demand, on_hand, open_orders, terms)
    lead, horizon, quote = terms.lead_time, market.horizon, market.quote
    suited = _suited(policy, market)
    view, holding = market.outlook(suited), terms.holding_at(quote)
    forecast = view.forecast(0)
    model = model_at(position, terms, quote, forecast.mean, holding)
    reserved = reserved_stock(model, earmarked, horizon) if suited.full_rule.earmarks else None

    def decision_on(outlook: Outlook, market_move: float = 1.0) -> Decision:
        price, rule = float(outlook.prices[0]), suited.full_rule
        waiting = suited.waiting_outlook(outlook, terms.holding_at(price))
        demands = position.demands[lead : lead + 1 + horizon]
        objective = objective_of(rule, waiting, 0, demands, terms)
        prices = price, outlook.means[0], market.price * market_move
        return decide(rule, objective, position, terms, reserved, *prices)

    decision, ignores_forecast = decision_on(view), suited.full_rule.name == BASELINE
    comparison = compare_with_baseline(decision, model, forecast, ignores_forecast)
    moves = 1 + np.array(changes)
    sensitivity = {
        "price": quote * moves,
        "order_if_quote_moves": [
            decision_on(replace(view, prices=view.prices * move)).order for move in moves
        ],
        "order_if_market_moves": [
            decision_on(market.outlook(suited, move), move).order for move in moves
        ],
    }
    waiting = suited.waiting_outlook(view, holding).means[0]
    margins = np.full(horizon, np.nan) if ignores_forecast else forecast.mean - waiting
    schedule, costs = schedule_table(model, comparison.planned, forecast, margins), comparison.costs
    if market.is_short:
        schedule[["low", "high"]] = costs["deviation"] = np.nan
    # Whether a unit for the month after the horizon would pay too, at the last month's price.
    pays_on = waiting_gains(quote, np.append(waiting, waiting[-1]), holding).max() < 0
    cap = likely_cap(position.demands, terms) if market.pricing.kind == PREVIOUS else None
    if cap and decision.order > cap:
        stock = demand, on_hand, open_orders, earmarked
        notices.append(_saving_if_capped(market, policy, replace(terms, maximum_order=cap), stock))
    order = np.array([decision.order])
    return Plan(
        order=decision.order,
        month=market.month,
        delivery_month=market.month + lead,
        price=float(quote * model.price_factors(order)[0]),
        policy=policy.name,
        needed=comparison.needed,
        schedule=schedule,
        sensitivity=pd.DataFrame(sensitivity, pd.Index(changes, name="change")),
        costs=costs,
        notices=[
            *market_cautions(market, terms, suited, view),
            *terms.notices,
            *notices,
            *position_cautions(model, decision, horizon, pays_on and horizon == terms.horizon),
        ],
        market_price=market.price,
        reasons=[
            *market_reasons(market, view, holding),
            *lot_reasons(comparison),
        ],
        cash=float(model.cash_for(order)[0]),
        shortfall=max(float((model.safety_stocks - model.idle_stocks)[lead]), 0.0),
        baseline=float(comparison.baseline[0]),
        later_orders=later_orders(comparison),
        unused=comparison.unused,
        costed_until=market.month + len(comparison.model.position.demands) - 1,
    )


def _suited(policy: Policy, market: Market) -> Policy:
    """Return a policy as it runs in this market."""
    if market.own_forecast is not None and policy is recommended:
        # Its margin is for the errors of its own forecast.
        policy = replace(policy, rule=replace(policy.full_rule, waiting_prices=expected_prices))
    return market.pricing.suited(policy)


def _saving_if_capped(market: Market, policy: Policy, capped: Terms, stock: tuple[Any, ...]) -> str:
    demand, on_hand, open_orders, earmarked = stock
    try:
        costs = plan_in(market, policy, capped, demand, on_hand, open_orders, earmarked, ()).costs
    except ForwardbuyError:
        return "A cap on volume would cut the expected saving."
    return (
        f"With orders capped at {in_full(capped.maximum_order or 0.0)}, as they may be, the "
        f"expected saving is {in_full(costs['expected']['saving'])}."
    )
