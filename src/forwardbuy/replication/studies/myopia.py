"""The paper's equation (1), solved for the fitted price process, against the myopic policies.

With known demand, each unit is an optimal-stopping problem. Let W_m be what waiting is worth with
m months to go: W_0 = 0 and W_m = max(0, g + E[W_{m-1} next month]), where g is the expected gain
from waiting one month. A unit is bought when W_m is 0. The expectation is found by regression.
"""

from dataclasses import replace
from itertools import combinations_with_replacement

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Autoregression, FittedAutoregression, Forecast
from forwardbuy.model.policies import Allowances
from forwardbuy.replication.studies.trials import (
    DEMAND,
    Trial,
    compared_policies,
    foresight,
    monthly_savings,
)

LONG_HORIZON = 24
_BURN_IN, _TRAINING_PATHS, _TRAINING_MONTHS, _DEGREE = 120, 500, 120, 4


def simulate_states(
    fitted: FittedAutoregression, start: Array, months: int, paths: int, random: np.random.Generator
) -> Array:
    """Return the latest prices, newest first, by month and path."""
    constant, lags = fitted.coefficients[0], fitted.coefficients[1:]
    states = [np.tile(start[::-1][: len(lags)], (paths, 1))]
    for shock in random.normal(0, np.sqrt(fitted.covariance[0, 0]), (months - 1, paths)):
        states.append(np.column_stack([constant + states[-1] @ lags + shock, states[-1][:, :-1]]))
    return np.array(states)


def _means(fitted: FittedAutoregression, states: Array) -> Array:
    return np.asarray(fitted.projection[:, 0] + states @ fitted.projection[:, 1:].T)


def _basis(fitted: FittedAutoregression, states: Array) -> Array:
    """Return polynomials in the expected changes one, two, three and the most months ahead."""
    leads = sorted({0, 1, 2, len(fitted.projection) - 1} & set(range(len(fitted.projection))))
    changes = (_means(fitted, states)[..., leads] - states[..., :1]) / np.sqrt(
        fitted.covariance[0, 0]
    )
    terms = (
        t for d in range(_DEGREE + 1) for t in combinations_with_replacement(range(len(leads)), d)
    )
    return np.stack([changes[..., list(term)].prod(axis=-1) for term in terms], axis=-1)


def stopping_values(
    fitted: FittedAutoregression, training: Array, states: Array, cost: float, horizon: int
) -> Array:
    """Solve equation (1): return g + E[W_{m-1}] at `states`, for m = 1..horizon.

    The expectation is learnt from the `training` paths.
    """
    gains, known = (s[..., 0] + cost - _means(fitted, s)[..., 0] for s in (training, states))
    basis, wanted = _basis(fitted, training), _basis(fitted, states)
    solver = np.linalg.pinv(basis[:-1].reshape(-1, basis.shape[-1]), 1e-10)
    worth, values = np.zeros(gains.shape), []
    for _ in range(horizon):
        coefficients = solver @ worth[1:].ravel()
        values.append(known + np.maximum(wanted @ coefficients, 0))
        worth = np.maximum(gains + np.maximum(basis @ coefficients, 0), 0)
    return np.stack(values, axis=-1)


def run_myopia(
    sample: Array,
    months: int,
    model: Autoregression,
    trial: Trial,
    cost: float,
    count: int,
    seed: int,
) -> pd.DataFrame:
    """Return each policy's mean cost ratio on `count` paths of the model, as fitted to `sample`."""
    # Every policy knows the true process, whose forecasts are the iterated ones.
    horizon, random = trial.horizon, np.random.default_rng(seed)
    fitted = replace(model, method="iterated").fit(sample, horizon)
    start = np.full(len(sample), sample.mean())
    training = simulate_states(fitted, start, _BURN_IN + _TRAINING_MONTHS, _TRAINING_PATHS, random)
    states = simulate_states(fitted, start, _BURN_IN + months, count, random)
    training, states = training[_BURN_IN:], states[_BURN_IN:]
    values = stopping_values(fitted, training, states, cost, LONG_HORIZON)
    optimal = np.where(np.maximum.accumulate(values, axis=-1) > 0, np.inf, 0.0)
    paths = states[..., 0]
    policies = [
        Allowances("optimal", optimal[..., :horizon]),
        Allowances("optimal_long", optimal),
        *compared_policies(trial, paths, Forecast(_means(fitted, states), fitted.covariance), cost),
        foresight(paths, horizon, cost),
    ]
    bill = DEMAND * paths.sum(axis=0).mean()
    ratios = pd.DataFrame(
        {p.policy: 100 - 100 * monthly_savings(p, paths, cost).sum(axis=0) / bill for p in policies}
    )
    excess = ratios.sub(ratios["optimal"], axis=0)
    columns = {
        "cost_ratio": ratios.mean(),
        "excess": excess.mean(),
        "excess_margin": 1.96 * excess.sem(),
    }
    return pd.DataFrame(columns).rename_axis("policy").reset_index()
