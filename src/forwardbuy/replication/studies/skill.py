"""How accurate must a forecast be for buying ahead to pay?"""

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Forecast
from forwardbuy.model.policies import coming
from forwardbuy.replication.studies.trials import (
    DEMAND,
    LEVEL,
    Trial,
    compared_policies,
    monthly_savings,
)

_CORRELATIONS = np.linspace(0, 1, 21)


def run_skill(values: Array, trial: Trial, draws: int, seed: int) -> pd.DataFrame:
    """Return cost ratios as forecasts of the true monthly changes go from noise to perfect.

    A `calibrated` forecaster shrinks its signal by its correlation with the truth. An
    `overconfident` one takes the signal at face value.
    """
    cost, horizon = trial.holding_cost, trial.horizon
    # Without its trend, since in a rising market even stock held at random pays.
    values = values / np.geomspace(1, values[-1] / values[0], len(values))
    values *= LEVEL / values.mean()
    changes = np.diff(np.log(values), prepend=np.log(values[0]))
    size, leads = np.sqrt(np.mean(changes[1:] ** 2)), np.arange(1, horizon + 1)
    noise = np.random.default_rng(seed).normal(0, size, (len(values), draws))
    paths, rows = np.broadcast_to(values[:, None], noise.shape), []
    for correlation in _CORRELATIONS:
        unexplained = 1 - correlation**2
        signals = coming(correlation * changes[:, None] + np.sqrt(unexplained) * noise, horizon)
        covariances = (
            paths[..., None, None] ** 2 * unexplained * size**2 * np.minimum.outer(leads, leads)
        )
        for forecaster, trust in (("calibrated", correlation), ("overconfident", 1.0)):
            means = paths[..., None] * np.exp(trust * signals.cumsum(axis=-1))
            for policy in compared_policies(trial, paths, Forecast(means, covariances), cost):
                saved = monthly_savings(policy, paths, cost).sum(axis=0) / (DEMAND * values.sum())
                ratios = 100 - 100 * saved
                spread = np.quantile(ratios, [0.05, 0.95])
                rows.append((forecaster, policy.policy, correlation, ratios.mean(), *spread))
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
