"""How much to order this month."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from forwardbuy.buying.checking.deals import deal_reasons
from forwardbuy.buying.checking.inputs import Amounts
from forwardbuy.buying.checking.market import Market
from forwardbuy.buying.checking.pricing import AVERAGE, PREVIOUS, likely_cap
from forwardbuy.buying.checking.today import position_of, reserved_stock
from forwardbuy.buying.deciding.decision import Decision, Position, decide
from forwardbuy.buying.deciding.objective import objective_of
from forwardbuy.buying.explaining.explanation import expected_costs, schedule_table
from forwardbuy.buying.terms.terms import Terms
from forwardbuy.errors import ForwardbuyError
from forwardbuy.forecast.outlook import Outlook
from forwardbuy.policy.catalogue import as_policy
from forwardbuy.policy.definition import Policy
from forwardbuy.policy.names import DEFAULT_POLICY
from forwardbuy.policy.paper import no_forward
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
    market = Market.of(
        prices,
        demand,
        terms,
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
    """Plan in a market that is already checked, with the order at these `changes` of its price."""
    position, notices = position_of(market.month, demand, on_hand, open_orders, terms)
    asked = policy
    lead, horizon, quote = terms.lead_time, market.horizon, market.quote
    reserved = (
        reserved_stock(position, earmarked, terms, horizon) if policy.full_rule.earmarks else None
    )
    if (
        market.own_forecast is not None and policy is recommended
    ):  # Its margin is for its own errors.
        policy = replace(policy, rule=replace(policy.full_rule, waiting_prices=expected_prices))
    policy = market.pricing.suited(policy)

    def decision(follow: Policy, view: Outlook, in_full: bool = False) -> Decision:
        waiting = follow.waiting_outlook(view, terms.holding_at(view.prices[0]))
        demands, rule = position.demands[lead : lead + 1 + horizon], follow.full_rule
        objective = objective_of(rule, waiting, 0, demands, terms)
        return decide(rule, objective, position, terms, reserved, in_full)

    view, holding = market.outlook(policy), terms.holding_at(quote)
    chosen, needed = decision(policy, view, True), decision(no_forward, view, True)
    moves = 1 + np.array(changes)
    sensitivity = {
        "price": quote * moves,
        "order_if_quote_moves": [
            decision(policy, replace(view, prices=view.prices * m)).order for m in moves
        ],
        "order_if_market_moves": [decision(policy, market.outlook(policy, m)).order for m in moves],
    }
    waiting = policy.waiting_outlook(view, holding).means[0]
    margins = (
        np.nan * waiting if policy.full_rule is no_forward.full_rule else view.means[0] - waiting
    )
    schedule = schedule_table(position, chosen.order, terms, quote, view.forecast(0), margins)
    costs = expected_costs(position, (chosen, needed), terms, quote, view.forecast(0))
    if market.is_short:
        schedule[["low", "high"]] = costs["deviation"] = np.nan
    # Whether a unit for the month after the horizon would pay too, at the last month's price.
    pays_on = waiting_gains(quote, np.append(waiting, waiting[-1]), holding).max() < 0
    reasons = market.reasons(view) + deal_reasons(
        market.price, quote, market.changes, market.month, holding
    )
    cap = likely_cap(position.demands, terms) if market.pricing.kind == PREVIOUS else None
    if cap and chosen.order > cap:
        try:
            capped = replace(terms, maximum_order=cap)
            found = plan_in(market, asked, capped, demand, on_hand, open_orders, earmarked, ())
            saving = _in_full(found.costs["expected"]["saving"])
            notices.append(
                f"With orders capped at {_in_full(cap)}, as they may be, the expected saving "
                f"is {saving}."
            )
        except ForwardbuyError:
            notices.append("A cap on volume would cut the expected saving.")
    return Plan(
        chosen.order,
        market.month,
        market.month + lead,
        quote,
        policy.name,
        needed.order,
        schedule,
        pd.DataFrame(sensitivity, pd.Index(changes, name="change")),
        costs,
        [
            *market.cautions(terms, policy, view),
            *terms.notices,
            *notices,
            *_cautions(position, chosen, terms, horizon, pays_on),
        ],
        market.price,
        reasons + _later_lots(chosen, market.month, horizon),
    )


def _in_full(amount: float) -> str:
    return f"{amount:,.0f}" if amount >= 1e5 else f"{amount:,.6g}"


def _later_lots(chosen: Decision, month: pd.Period, horizon: int) -> list[str]:
    if chosen.planned is None:
        return []
    later = [
        f"{_in_full(o)} in {month + step}"
        for step, o in enumerate(chosen.planned[: horizon + 1])
        if step and o
    ]
    return [f"On today's forecast the next orders are {', '.join(later)}."] if later else []


def _cautions(
    position: Position, chosen: Decision, terms: Terms, horizon: int, pays_on: bool
) -> list[str]:
    count = terms.lead_time + 1 + horizon
    stocks = position.closing_stocks()
    last, spare = position.month + len(stocks[:count]) - 1, stocks[:count] - terms.safety_stock
    is_covered = spare[terms.lead_time :].min() + chosen.order >= -position.noise
    cautions = {
        chosen.warning: chosen.warning,
        f"Demand is given only to {last}; none is assumed after it.": len(stocks) < count,
        f"Stock and open orders already cover all demand to {last}.": spare.min() >= 0,
        "Stock falls below the safety stock before this order can arrive.": (
            spare[: terms.lead_time].min(initial=0) < -position.noise
        ),
        f"Stock and open orders alone exceed the storage limit in "
        f"{position.month + int(stocks.argmax())}.": stocks.max() > terms.room,
        "The maximum order is below the mean demand, so supply cannot keep up for long.": (
            terms.maximum_order is not None and terms.maximum_order < position.demands.mean()
        ),
        f"Without your limits, the order would be {_in_full(chosen.wanted)}.": not np.isclose(
            chosen.order, chosen.wanted, rtol=1e-6, atol=0
        ),
        f"The horizon is what limits this order: it would pay to cover more than {horizon} "
        f"month{'s' * (horizon != 1)} ahead. If you can, raise --horizon.": (
            pays_on and is_covered and horizon == terms.horizon and position.demands[count:].any()
        ),
    }
    return [text for text, applies in cautions.items() if applies]
