"""An order against the baseline's: its schedule, its expected saving and its chance of a loss."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from forwardbuy.buying.cost_model import CostModel
from forwardbuy.buying.decision import Decision, model_at
from forwardbuy.buying.lots import Planner
from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Forecast

_NORMAL_95TH = 1.6448536269514722


def chance_of_loss(saving: float, exposure: Array, forecast: Forecast) -> float:
    """Return the chance that a saving, expected to be `saving`, turns out below zero.

    The saving rises by `exposure` for each unit that a later month's price is above its forecast.
    """
    variance = max(float(exposure @ forecast.covariance @ exposure), 0.0)
    if not variance:
        return float(saving < 0)
    avoided = float(exposure @ forecast.mean)
    if exposure.min() < -1e-9 * exposure.max() or avoided <= 0:
        return _normal_below(-saving / math.sqrt(variance))
    # The later purchases that the order avoids cannot cost less than nothing, so they are taken
    # as lognormal, as the prices' intervals are. The order loses if they cost less than it does.
    if (paid := avoided - saving) <= 0:
        return 0.0
    log_variance = math.log1p(variance / avoided**2)
    return _normal_below((math.log(paid / avoided) + log_variance / 2) / math.sqrt(log_variance))


def _normal_below(score: float) -> float:
    return math.erfc(-score / math.sqrt(2)) / 2


def price_interval(mean: Array, deviation: Array) -> tuple[Array, Array]:
    """Return the central 90% of a lognormal price with these moments, which stays above zero."""
    positive = np.maximum(mean, 1e-12 * mean[0])
    spread = np.sqrt(np.log1p((deviation / positive) ** 2))
    middle = positive * np.exp(-(spread**2) / 2)
    return middle * np.exp(-_NORMAL_95TH * spread), middle * np.exp(_NORMAL_95TH * spread)


def schedule_table(
    model: CostModel, orders: Array, forecast: Forecast, margins: Array
) -> pd.DataFrame:
    """Return a row for each month of the horizon. `orders` are today's and the planned ones."""
    position, lead = model.position, model.terms.lead_time
    months = slice(lead, lead + 1 + len(forecast.mean))
    demands = position.demands[months]
    steps = np.arange(len(demands))
    mean, holding = model.prices[steps], model.holding[0] * steps
    deviation = np.sqrt(np.append(0.0, forecast.covariance.diagonal()))[steps]
    low, high = price_interval(mean, deviation)
    spare = (model.flows(orders[:1]).stocks - model.safety_stocks)[months]
    still_to_buy = np.diff(np.maximum.accumulate(np.maximum(-spare, 0.0)), prepend=0.0)
    table = {
        "order_month": pd.period_range(position.month, periods=len(steps)),
        "demand": demands,
        "forecast": mean,
        "low": low,
        "high": high,
        "holding_cost": holding,
        "gain": mean - mean[0] - holding,
        "margin": np.append(0.0, margins)[steps],
        "covered": (demands - still_to_buy).clip(0),
        "planned_order": orders[steps],
    }
    index = pd.period_range(position.month + lead, periods=len(steps), name="month")
    return pd.DataFrame(table, index)


class Comparison(NamedTuple):
    """The schedules that start with today's order and with the baseline's, on the forecast.

    `model` covers the months that are costed. `needed` is the smallest order that is allowed, and
    `unused` what the plan buys and never uses.
    """

    model: CostModel
    planned: Array
    baseline: Array
    costs: pd.DataFrame
    needed: float
    unused: float
    chance_of_loss: float
    planner: Planner


def compare_with_baseline(
    decision: Decision, model: CostModel, forecast: Forecast, ignores_forecast: bool
) -> Comparison:
    """Follow each of the two orders with the best later ones, so that only today's is credited."""
    planner = decision.planner or _planner_for_horizon(model, len(forecast.mean), decision.order)
    planner = planner.including([decision.order, planner.at_constant_price.cheapest])
    price, holding = float(model.prices[0]), float(model.holding[0])
    costed = model_at(planner.model.position, model.terms, price, forecast.mean, holding)
    schedules = planner.at_constant_price if ignores_forecast else planner.at(costed)
    planned = schedules.starting_with(decision.order)
    baseline = schedules.starting_with(planner.at_constant_price.cheapest)
    rows = {
        "plan": _cost_and_exposure(costed, planned, forecast),
        "as_needed": _cost_and_exposure(costed, baseline, forecast),
    }
    rows["saving"] = rows["as_needed"] - rows["plan"]
    if abs(rows["saving"][0]) < 1e-7 * price * planned.sum():
        rows["saving"][0] = 0.0  # A tie, but for rounding.
    values = [(row[0], _deviation(row[1:], forecast)) for row in rows.values()]
    costs = pd.DataFrame(values, list(rows), ["expected", "deviation"])
    needed = float(schedules.first_orders[0])
    unused, chance = _unused(costed, planned), _chance(decision.order, planner, costed, forecast)
    return Comparison(costed, planned, baseline, costs, needed, unused, chance, planner)


def _chance(order: float, planner: Planner, model: CostModel, forecast: Forecast) -> float:
    """Compare the two orders when each is followed by buying only as needed."""
    constant_price = planner.at_constant_price
    if abs(order - constant_price.cheapest) <= model.position.noise:
        return 0.0
    planned, baseline = (
        _cost_and_exposure(model, constant_price.starting_with(first), forecast)
        for first in (order, constant_price.cheapest)
    )
    saving, *exposure = baseline - planned
    return chance_of_loss(saving, np.array(exposure), forecast)


def _planner_for_horizon(model: CostModel, horizon: int, order: float) -> Planner:
    """Without lots, nothing after the horizon depends on today's order."""
    whole, months = model.position, model.terms.lead_time + 1 + horizon
    position = replace(
        whole, demands=whole.demands[:months], deliveries=whole.deliveries[:months], goes_on=False
    )
    price, holding = float(model.prices[0]), float(model.holding[0])
    constant_price = model_at(position, model.terms, price, np.zeros(0), holding)
    return Planner(constant_price, horizon, first_orders=[order])


def _cost_and_exposure(model: CostModel, orders: Array, forecast: Forecast) -> Array:
    """Return the cost from delivery on, and then the units that each forecast price multiplies."""
    flows, lead = model.flows(orders), model.terms.lead_time
    # Neither the stock before delivery nor the stock that would be left anyway is the plan's doing.
    left_anyway = max(model.stocks_without_orders[-1], model.safety_stocks[-1])
    cost = model.total(orders) - model.costs(flows).holding[:lead].sum()
    cost += model.leftover_price * left_anyway
    units = flows.orders * model.price_factors(flows.orders)
    leads = np.minimum(np.arange(len(units)), len(forecast.mean))
    exposure = np.bincount(leads, units, len(forecast.mean) + 1)
    if model.closing_price:
        exposure[-1] -= (
            (flows.stocks[-1] - left_anyway) * model.leftover_price / model.closing_price
        )
    return np.append(cost, exposure[1:])


def _deviation(exposure: Array, forecast: Forecast) -> float:
    return float(np.sqrt(max(float(exposure @ forecast.covariance @ exposure), 0.0)))


def _unused(model: CostModel, orders: Array) -> float:
    def waste(schedule: Array) -> float:
        flows = model.flows(schedule)
        leftover = 0.0 if model.position.goes_on else flows.stocks[-1] - model.safety_stocks[-1]
        return float(flows.spoiled.sum() + max(leftover, 0.0))

    unused = waste(orders) - waste(np.zeros(0))
    return unused if unused > model.position.noise else 0.0
