"""Every policy in real time on one series, under the studies' common terms."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array
from forwardbuy.forecast.autoregression import Autoregression
from forwardbuy.forecast.outlook import Forecaster, Outlook
from forwardbuy.forecast.shrinkage import shrinkage_forecast
from forwardbuy.policy.catalogue import paper_policies, solve_window
from forwardbuy.policy.caution import cautious_prices
from forwardbuy.policy.ordering import Policy
from forwardbuy.policy.waiting import neutral_allowances
from forwardbuy.prices.months import by_month
from forwardbuy.simulation.engine import simulate

FORECASTERS: dict[str, Forecaster] = {
    "autoregression": Autoregression(),
    "shrinkage": shrinkage_forecast,
}
LEVEL, DEMAND = 46.0, 100.0  # WTI's price and the paper's demand, so that its k keep their meaning
FIXED_DEMAND = {"low": DEMAND, "high": DEMAND}
_WARM_UP, _SHORTEST_SPAN = 60, 36


def series_of(table: pd.DataFrame, *groups: str) -> dict[tuple[str, str], pd.Series]:
    """Return the real prices of some groups, by group and name."""
    parts = table[table["group"].isin(groups)].groupby(["group", "series"], sort=False)
    return {key: by_month(rows, "real") for key, rows in parts}


def months_within(prices: pd.Series, first: str, last: str | None) -> pd.PeriodIndex:
    """Return a span's months that have five years of history, if they make three years."""
    months = prices.iloc[_WARM_UP:][first:last].index
    return months if len(months) >= _SHORTEST_SPAN else months[:0]


def rescaled(prices: pd.Series, first: pd.Period) -> pd.Series:
    """Scale a series so that its mean through `first` is `LEVEL`."""
    return prices * (LEVEL / prices[:first].mean())


def holding_cost(settings: Mapping[str, Any]) -> float:
    """Return h for a rescaled series."""
    return float(LEVEL * settings["holding_rate"] / 12)


def coming_prices(prices: Array, horizon: int) -> Array:
    """Return the true prices by month (the first axis) and lead (the last); the end repeats."""
    ahead = np.arange(len(prices))[:, None] + np.arange(1, horizon + 1)
    return np.asarray(np.moveaxis(prices[np.minimum(ahead, len(prices) - 1)], 1, -1))


def real_time_policies(
    outlooks: Mapping[str, Outlook], settings: Mapping[str, Any]
) -> list[Policy]:
    """Return the paper's policies at its weights, and the recommended one."""
    cost, weights = holding_cost(settings), settings["published_risk_weights"]
    solved = solve_window(outlooks["autoregression"], cost, "backward")
    candidates = paper_policies(solved, sorted(set(weights.values())), FIXED_DEMAND)
    own = outlooks["shrinkage"]
    cautious = neutral_allowances(own.prices, cautious_prices(own.means, own.covariances), cost)
    return [
        *(p for p in candidates if p.name not in weights or p.risk_weight == weights[p.name]),
        Policy("recommended", cautious),
    ]


def foresight(prices: Array, horizon: int, cost: float) -> Policy:
    """Return the policy of a buyer who knows the coming prices."""
    return Policy(
        "perfect_foresight", neutral_allowances(prices, coming_prices(prices, horizon), cost)
    )


def monthly_savings(policy: Policy, prices: Array, cost: float) -> Array:
    """Return each month's saving against buying as needed: the stock's gain, less its holding.

    `prices` is by month, or by month and path; the policy's leads are then its last axis.
    """
    paths = prices.reshape(len(prices), -1)
    if policy.allowances.ndim == 3:
        policy = replace(policy, allowances=policy.allowances.transpose(0, 2, 1))
    stocks = simulate(policy, np.full(paths.shape, DEMAND)).stocks
    savings = -cost * stocks
    savings[1:] += stocks[:-1] * np.diff(paths, axis=0)
    return savings.reshape(prices.shape)


def savings_table(
    policies: list[Policy], prices: pd.Series, settings: Mapping[str, Any]
) -> pd.DataFrame:
    """Return each month's `bill` as needed, and the savings of each policy and of the bound."""
    cost, values = holding_cost(settings), prices.to_numpy()
    everyone = [*policies[1:], foresight(values, settings["horizon"], cost)]
    savings = {policy.name: monthly_savings(policy, values, cost) for policy in everyone}
    return pd.DataFrame({"month": prices.index.astype(str), "bill": DEMAND * values, **savings})
