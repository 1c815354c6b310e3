"""One month's order, within the buyer's terms. `plan` and `backtest` both decide it here."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from forwardbuy.buying.cost_model import CostModel, Position
from forwardbuy.buying.history import Amounts, as_monthly, by_month_from, is_dated
from forwardbuy.buying.lots import Planner, Schedules
from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.buying.options import Options, about
from forwardbuy.buying.terms import Terms, check_amount
from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.arrays import Array
from forwardbuy.model.catalogue import OWN
from forwardbuy.model.forecasts import Forecast, Outlook
from forwardbuy.model.names import BASELINE
from forwardbuy.model.policies import Rule, cover, order_up_to
from forwardbuy.model.prices import describe_months
from forwardbuy.model.programs import Objective, allowances, cost_with_supply, waiting_gains

# A gain of nothing but rounding is no reason to buy early.
_TIE = 1e-9


def objective_of(
    rule: Rule, waiting: Outlook, month: int, demands: Array, terms: Terms
) -> Objective:
    """Return a month's objective in units of its price, so that the currency cannot matter."""
    price, (means, covariance) = float(waiting.prices[month]), waiting.forecast(month)
    mean_demand, aversion = float(demands.mean()), 0.0
    if rule.default_risk is not None and mean_demand > 0:
        aversion = (rule.default_risk if terms.risk is None else terms.risk) / mean_demand
        if terms.risk_weight is not None:
            aversion = terms.risk_weight * price / mean_demand**2
    relative = Forecast(means / price - _TIE, covariance / price**2)
    return Objective(1.0, relative, terms.holding_at(price) / price, aversion)


def months_planned(terms: Terms) -> int:
    """Return how many months of demand a decision looks at, this one included.

    The months after the horizon size the lots, value the stock that is left, and show demand that
    could not be met later. With an order charge or a price break, a lot covers more months.
    """
    return terms.lead_time + 1 + terms.horizon + (24 if terms.rewards_size else 12)


def model_at(
    position: Position, terms: Terms, price: float, later_prices: Array, holding: float
) -> CostModel:
    """Return the cost model at these prices. The last holds on, and values what is left."""
    known, months = np.append(price, later_prices), len(position.demands)
    prices = known[np.minimum(np.arange(months), len(known) - 1)]
    closing_price = float(prices[-1]) if position.goes_on else 0.0
    return CostModel(position, terms, prices, np.full(months, holding), closing_price)


class Decision(NamedTuple):
    """The order, what the policy would order without the terms, and what it holds for each lead.

    `planner` is the one that sized the lot, if any. `warning` names a month beyond the horizon
    that cannot be met.
    """

    order: float
    wanted: float
    held: Array
    planner: Planner | None = None
    warning: str = ""


def decide(
    rule: Rule,
    objective: Objective,
    position: Position,
    terms: Terms,
    earmarked: Array | None = None,
    price: float = 1.0,
    forecast: Array | None = None,
    market_price: float | None = None,
) -> Decision:
    """Return the order that arrives after the lead time.

    `objective` has the policy's waiting prices, in units of `price`, and `forecast` the expected
    prices in money. If `price` is only a quote, the baseline stays at the `market_price`.
    `earmarked` is the paper's q_j, and the decision's `held` is its new value.
    """
    lead, horizon = terms.lead_time, len(objective.forecast.mean)
    constant_price = model_at(position, terms, price, np.zeros(0), price * objective.holding_cost)
    _check_before_delivery(constant_price)
    demands = position.demands[lead : lead + 1 + horizon]
    reserved = np.zeros(len(demands) - 1)
    if earmarked is not None and rule.earmarks:
        reserved = earmarked[: len(reserved)]
    held = np.maximum(reserved, cover(demands[1:], _allowances(rule, objective, len(reserved))))
    supplies = _supplies(constant_price, constant_price.stocks_without_orders, demands)
    wanted = max(
        float(order_up_to(supply, demands[0], held[:months]) - supply)
        for months, supply in enumerate(supplies)
    )
    wanted = wanted if wanted > position.noise else 0.0
    stocks = constant_price.stocks_without_orders[lead:]
    # Today's order is in every later month's stock, until it is used.
    space_left = np.minimum.accumulate(np.maximum(terms.room - stocks, 0.0)[::-1])[::-1]
    decision = Decision(min(wanted, float(space_left[0])), wanted, held)
    if terms.has_lots or (terms.safety_stock - stocks > space_left + position.noise).any():
        decision = _with_lots(decision, rule, objective, constant_price, forecast, market_price)
    # Only what the limits let the policy buy can be reserved, for the nearest months first.
    unreserved = max(supplies[0] - demands[0] + decision.order - reserved.sum(), 0.0)
    gained = np.diff(np.minimum(np.cumsum(held - reserved), unreserved), prepend=0.0)
    return decision._replace(held=reserved + gained)


def _allowances(rule: Rule, objective: Objective, leads: int) -> Array:
    (means, covariance), aversion = objective.forecast, objective.risk_aversion
    gains = waiting_gains(objective.price, means[:leads], objective.holding_cost)
    return allowances(rule.indices(gains, covariance if aversion else None), aversion)


def _supplies(model: CostModel, stocks: Array, demands: Array) -> Array:
    """Return what will have arrived by each month from delivery on, beyond the safety stock."""
    months = slice(model.terms.lead_time, model.terms.lead_time + len(demands))
    return np.asarray((stocks - model.safety_stocks)[months] + np.cumsum(demands))


def _check_before_delivery(model: CostModel) -> None:
    month, lead = model.position.month, model.terms.lead_time
    for step, stock in enumerate(model.stocks_without_orders[:lead]):
        if stock < -model.position.noise:
            raise ForwardbuyError(
                f"Stock runs short by {-stock:,.10g} in {month + step}, and with a lead "
                f"time of {lead} an order placed now arrives in {month + lead}. List the "
                "deliveries that are due as open orders, or get that amount sooner elsewhere."
            )


def with_shortfall_carried(position: Position, terms: Terms) -> tuple[Position, Array]:
    """Put off the demand that cannot be met before delivery, until goods arrive for it.

    Return that position, and what is owed at the end of each month before delivery.
    """
    lead = terms.lead_time
    stocks = model_at(position, terms, 1.0, np.zeros(0), 0.0).stocks_without_orders[:lead]
    owed = np.where(stocks < -position.noise, -stocks, 0.0)
    demands = position.demands.astype(float)
    demands[:lead] -= owed
    demands[1 : lead + 1] += owed
    return replace(position, demands=demands.clip(min=0.0)), owed


def _with_lots(
    without_lots: Decision,
    rule: Rule,
    objective: Objective,
    constant_price: CostModel,
    forecast: Array | None,
    market_price: float | None,
) -> Decision:
    """Return the best first lot, given the decision that would be best without lots."""
    position, terms = constant_price.position, constant_price.terms
    price = float(constant_price.prices[0])
    horizon, holding = len(objective.forecast.mean), float(constant_price.holding[0])
    ideal = [without_lots.order] if objective.risk_aversion else []
    unquoted = constant_price
    if market_price is not None:
        unquoted = model_at(
            position, terms, market_price, np.zeros(0), terms.holding_at(market_price)
        )
    planner, warning = _feasible_planner(unquoted, horizon, ideal)
    decision = without_lots._replace(
        order=planner.at_constant_price.cheapest, planner=planner, warning=warning
    )
    if rule.name == BASELINE:
        return decision
    waiting = planner.at(model_at(position, terms, price, price * objective.forecast.mean, holding))
    if objective.risk_aversion:
        order = _least_with_risk(waiting, without_lots.order, objective, constant_price)
        return decision._replace(order=order)
    if waiting.cheapest != decision.order and forecast is not None and rule.name != OWN:
        # A margin of caution is no reason to leave the baseline at an expected loss.
        expected = planner.at(model_at(position, terms, price, forecast, holding))
        if expected.cost_of(waiting.cheapest) > expected.cost_of(decision.order):
            return decision
    return decision._replace(order=waiting.cheapest)


def _feasible_planner(
    model: CostModel, horizon: int, first_orders: list[float]
) -> tuple[Planner, str]:
    """Return a planner for as many months as can be met, and a warning if that is not all."""
    planner = Planner(model, horizon, first_orders=first_orders)
    if len(planner.at_constant_price.first_orders):
        return planner, ""

    def cannot_meet(months: int) -> bool:
        return not len(Planner(model, horizon, months).at_constant_price.first_orders)

    months_met = bisect_left(range(1, planner.months + 1), True, key=cannot_meet)
    warning = _unmet(model, model.terms.lead_time + months_met)
    if months_met <= horizon:
        raise ForwardbuyError(warning)
    return Planner(model, horizon, months_met, first_orders), warning


def _least_with_risk(
    schedules: Schedules, ideal: float, objective: Objective, model: CostModel
) -> float:
    """Return the best, with risk, of the cheapest order and those at the ideal or a break."""
    orders = schedules.first_orders[schedules.is_within_horizon]
    noise = model.position.noise
    near = orders.searchsorted(ideal - noise)
    breaks = [orders.searchsorted(size - noise) for size in list(model.terms.tiers)[1:]]
    tried = {schedules.cheapest, *orders[np.clip([near - 1, near, *breaks], 0, len(orders) - 1)]}
    if len(tried) == 1:
        return schedules.cheapest

    def score(order: float) -> float:
        return float(
            schedules.cost_of(order) / model.prices[0] + _risk_premium(order, objective, model)
        )

    return float(min(sorted(tried), key=score))


def _risk_premium(order: float, objective: Objective, model: CostModel) -> float:
    """Return what risk adds to OM(i)'s optimum, once `order` is placed."""
    lead, holding = model.terms.lead_time, objective.holding_cost
    demands = model.position.demands[lead : lead + 1 + len(objective.forecast.mean)]
    supplies = _supplies(model, model.flows(np.array([order])).stocks, demands)
    stocks = np.maximum(supplies, demands[0]) - np.cumsum(demands)
    bought = np.maximum.accumulate(np.maximum(-stocks, 0.0))
    # Without risk, what is left for a month is bought in the cheapest month on the way.
    carrying = holding * np.arange(1, len(stocks))
    cheapest = np.minimum.accumulate(objective.forecast.mean[: len(carrying)] - carrying) + carrying
    neutral = np.diff(bought) @ cheapest + holding * (stocks + bought).sum()
    return float(cost_with_supply(objective, demands, supplies) - neutral)


def _unmet(model: CostModel, step: int) -> str:
    position, terms = model.position, model.terms
    has_open_orders = position.deliveries[terms.lead_time :].any()
    limits = " and ".join(limit.describe() for limit in terms.limits)
    lacking = terms.safety_stock - model.stocks_without_orders[step]
    if lacking <= 0:
        return (
            f"The open orders due by {position.month + step} do not fit: no orders meet the "
            f"demand before then within {limits}. Ease one of these, or postpone an open order."
        )
    return (
        f"Demand in {position.month + step} cannot be met: "
        f"{lacking:,.10g} more must arrive by then, and no "
        f"orders do that within {limits}. Ease one of these"
        f"{', postpone an open order,' if has_open_orders else ''} or find another source."
    )


@about("demand")
def _planned_demands(
    month: pd.Period, demand: Amounts, reach: int, terms: Terms
) -> tuple[Array, bool]:
    """Return the demands that a decision looks at, and whether more follow."""
    by_month_from(demand, month, reach, "Demand")  # A gap is an error only within the horizon.
    months = months_planned(terms)
    if is_dated(demand):
        known = as_monthly(demand, "Demand").reindex(pd.period_range(month, periods=months + 1))
        demand = known[known.notna().cummin()]
    demands = by_month_from(demand, month, months + 1, "Demand")
    demands, goes_on = demands[:months], bool(demands[months:].any())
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


def position_of(month: pd.Period, options: Options) -> tuple[Position, list[Notice]]:
    """Return the position, and a notice on open orders that cannot serve the horizon."""
    terms = options.terms
    reach = terms.lead_time + 1 + terms.horizon
    demands, goes_on = _planned_demands(month, options.demand, reach, terms)
    given = _deliveries_due(month, options.open_orders)
    deliveries = np.pad(given, (0, len(demands)))[: len(demands)]
    stock = check_amount("The stock on hand", options.on_hand)
    position = Position(month, stock, demands, deliveries, goes_on)
    if late := [month + int(s) for s in np.flatnonzero(given) if s >= min(reach, len(demands))]:
        last = month + len(demands) - 1
        text = (
            f"Open orders due in {describe_months(late)} come after the months that this order can "
            f"cover. Your limits take them into account up to {last}, and no further."
        )
        return position, [Notice(NoticeKind.DISTANT_OPEN_ORDERS, text)]
    return position, []


@about("earmarked")
def reserved_stock(model: CostModel, earmarked: Sequence[float] | None, horizon: int) -> Array:
    """Return the paper's q_j: as given, or else the stock, for the nearest months."""
    position, lead = model.position, model.terms.lead_time
    demands = position.demands[lead + 1 : lead + 1 + horizon]
    if earmarked is None:
        spare = (model.stocks_without_orders - model.safety_stocks)[lead] - (
            np.cumsum(demands) - demands
        )
        return np.asarray(spare.clip(0, demands))
    given = by_month_from(earmarked, position.month + lead + 1, len(demands), "The earmarked stock")
    return np.minimum(np.pad(given, (0, len(demands) - len(given))), demands)
