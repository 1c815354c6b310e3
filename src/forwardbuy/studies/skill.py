"""How accurate must a forecast be for buying ahead to pay?"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array
from forwardbuy.policy.caution import cautious_prices
from forwardbuy.policy.golabi import critical_prices, threshold_allowances
from forwardbuy.policy.ordering import Policy
from forwardbuy.policy.waiting import neutral_allowances
from forwardbuy.studies.trials import (
    DEMAND,
    LEVEL,
    coming_prices,
    holding_cost,
    monthly_savings,
)

_CORRELATIONS = np.linspace(0, 1, 21)


def rules_on(prices: Array, means: Array, covariances: Array, cost: float) -> list[Policy]:
    """Return the three rules that need no QP, for forecasts by month, path and lead."""
    return [
        Policy("revised", neutral_allowances(prices, means, cost), 0.0),
        Policy("golabi", threshold_allowances(prices, critical_prices(means, covariances, cost))),
        Policy(
            "recommended", neutral_allowances(prices, cautious_prices(means, covariances), cost)
        ),
    ]


def run_skill(
    prices: pd.Series, windows: Mapping[str, Any], settings: Mapping[str, Any]
) -> pd.DataFrame:
    """Return cost ratios as forecasts of the true monthly changes go from noise to perfect.

    A `calibrated` forecaster shrinks its signal by its correlation with the truth. An
    `overconfident` one takes the signal at face value.
    """
    first, last = windows["evaluation"]
    values, cost = prices[first:last].to_numpy(), holding_cost(settings)
    # Without its trend, since in a rising market even stock held at random pays.
    values = values / np.geomspace(1, values[-1] / values[0], len(values))
    values *= LEVEL / values.mean()
    changes, horizon = np.diff(np.log(values), prepend=np.log(values[0])), settings["horizon"]
    size, leads = np.sqrt(np.mean(changes[1:] ** 2)), np.arange(1, horizon + 1)
    noise = np.random.default_rng(settings["seed"]).normal(
        0, size, (len(values), settings["studies"]["paths"])
    )
    paths, rows = np.broadcast_to(values[:, None], noise.shape), []
    for correlation in _CORRELATIONS:
        unexplained = 1 - correlation**2
        signals = coming_prices(
            correlation * changes[:, None] + np.sqrt(unexplained) * noise, horizon
        )
        covariances = (
            paths[..., None, None] ** 2 * unexplained * size**2 * np.minimum.outer(leads, leads)
        )
        for forecaster, trust in (("calibrated", correlation), ("overconfident", 1.0)):
            means = paths[..., None] * np.exp(trust * signals.cumsum(axis=-1))
            for policy in rules_on(paths, means, covariances, cost):
                saved = monthly_savings(policy, paths, cost).sum(axis=0) / (DEMAND * values.sum())
                ratios = 100 - 100 * saved
                spread = np.quantile(ratios, [0.05, 0.95])
                rows.append((forecaster, policy.name, correlation, ratios.mean(), *spread))
    table = pd.DataFrame(
        rows, columns=["forecaster", "policy", "correlation", "cost_ratio", "low", "high"]
    )
    groups = table.groupby(["forecaster", "policy"])
    for name, column in (("break_even", "cost_ratio"), ("reliable", "high")):
        table[name] = groups[column].transform(_crossing)
    return table


def _crossing(ratios: pd.Series) -> float:
    """Return the correlation above which the ratio stays at or below 100."""
    values = ratios.to_numpy()
    if not len(above := np.flatnonzero(values > 100 + 1e-9)):
        return 0.0
    pair = slice(above[-1], above[-1] + 2)
    return float(np.interp(-100, -values[pair], _CORRELATIONS[pair]))
