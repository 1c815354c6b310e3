"""When a policy makes its money: its stock and its saving, month by month."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import Array
from forwardbuy.model.policies import simulate
from forwardbuy.replication.experiment.window import Experiment


def stock_gains(stocks: Array, prices: Array, holding_cost: float) -> Array:
    """Return each month's saving against buying as needed: the stock's gain, less its holding.

    Stock is valued at the month's price, so a purchase is neither a gain nor a loss when made.
    """
    gains = -holding_cost * stocks
    gains[1:] += stocks[:-1] * np.diff(prices, axis=0)
    return gains


def timeline(experiment: Experiment, demands: Array, weights: Mapping[str, float]) -> pd.DataFrame:
    """Return each policy's mean stock and saving by month, at its k in `weights` if it has one."""
    prices, tables = experiment.prices, []
    bill = prices @ demands.mean(axis=1)
    for policy in experiment.policies:
        if policy.policy in weights and policy.risk_weight != weights[policy.policy]:
            continue
        stocks = simulate(policy, demands).stocks.mean(axis=1)
        gains = stock_gains(stocks, prices, experiment.holding_cost)
        columns = {
            "policy": policy.policy,
            "risk_weight": float(policy.risk_weight),
            "month": experiment.months,
            "price": prices,
            "months_of_stock": stocks / demands.mean(),
            "cumulative_saving": gains.cumsum() / bill * 100 + 0.0,  # Never -0.
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)
