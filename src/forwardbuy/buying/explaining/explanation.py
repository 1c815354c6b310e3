"""Why an order is what it is: the months that it covers, and what it is expected to cost."""

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array
from forwardbuy.buying.deciding.decision import Decision, Position
from forwardbuy.buying.terms.terms import Terms
from forwardbuy.forecast.outlook import Forecast

_NORMAL_95TH = 1.6448536269514722


def _uncovered(position: Position, order: float, terms: Terms, count: int) -> Array:
    """Return what must still be bought for each month from delivery on, using old stock first."""
    stocks = position.closing_stocks()[terms.lead_time :][:count] - terms.safety_stock
    return np.diff(np.maximum.accumulate(np.maximum(-(stocks + order), 0.0)), prepend=0.0)


def price_interval(mean: Array, deviation: Array) -> tuple[Array, Array]:
    """Return the central 90% of a lognormal price with these moments, which stays above zero."""
    positive = np.maximum(mean, 1e-12 * mean[0])
    spread = np.sqrt(np.log1p((deviation / positive) ** 2))
    middle = positive * np.exp(-(spread**2) / 2)
    return middle * np.exp(-_NORMAL_95TH * spread), middle * np.exp(_NORMAL_95TH * spread)


def schedule_table(
    position: Position,
    order: float,
    terms: Terms,
    price: float,
    forecast: Forecast,
    margins: Array,
) -> pd.DataFrame:
    """Return a row for each month that the order could serve. `forecast` is in money."""
    lead, holding = terms.lead_time, terms.holding_at(price)
    demands = position.demands[lead : lead + 1 + len(forecast.mean)]
    steps = np.arange(len(demands))
    mean = np.concatenate([[price], forecast.mean])[steps]
    deviation = np.sqrt(np.concatenate([[0.0], forecast.covariance.diagonal()]))[steps]
    low, high = price_interval(mean, deviation)
    table = {
        "order_month": pd.period_range(position.month, periods=len(steps)),
        "demand": demands,
        "forecast": mean,
        "low": low,
        "high": high,
        "holding_cost": holding * steps,
        "gain": mean - price - holding * steps,
        "margin": np.concatenate([[0.0], margins])[steps],
        "covered": (demands - _uncovered(position, order, terms, len(steps))).clip(0),
    }
    return pd.DataFrame(
        table, pd.period_range(position.month + lead, periods=len(steps), name="month")
    )


def expected_costs(
    position: Position,
    decisions: tuple[Decision, Decision],
    terms: Terms,
    price: float,
    forecast: Forecast,
) -> pd.DataFrame:
    """Compare this order with the smallest possible one, each followed by buying as needed.

    Stock that outlasts the horizon is credited at the last month's forecast, if demand goes on.
    """
    lead, holding = terms.lead_time, terms.holding_at(price)
    count = min(len(position.demands) - lead, len(forecast.mean) + 1)
    prices = np.concatenate([[price], forecast.mean])[:count]
    rows = {}
    for name, decision in zip(("plan", "as_needed"), decisions, strict=True):
        order, later = decision.order, _uncovered(position, decision.order, terms, count)
        if decision.then_as_needed is not None:
            later = np.append(0.0, decision.then_as_needed[1:count])
        stocks = position.closing_stocks()[lead : lead + count] + order + np.cumsum(later)
        if position.demands[lead + count :].any():
            later[-1] -= stocks[-1] - max(
                position.closing_stocks()[lead + count - 1], terms.safety_stock
            )
        cost = price * order + prices @ later + holding * stocks.sum()
        rows[name] = np.concatenate([[cost], later[1:]])
    rows["saving"] = rows["as_needed"] - rows["plan"]
    covariance = forecast.covariance[: count - 1, : count - 1]
    values = [(row[0], np.sqrt(max(row[1:] @ covariance @ row[1:], 0.0))) for row in rows.values()]
    return pd.DataFrame(values, list(rows), ["expected", "deviation"])
