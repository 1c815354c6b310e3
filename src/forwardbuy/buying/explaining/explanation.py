"""Why an order is what it is: the months that it covers, and the prices expected in them."""

import numpy as np
import pandas as pd

from forwardbuy.buying.deciding.model import CostModel
from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Forecast

_NORMAL_95TH = 1.6448536269514722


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
