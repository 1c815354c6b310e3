"""The one QP that serves every demand, stock and risk weight.

With g_t = p_i + (t − i)·h − p̄_t, the expected gain from leaving a unit to month t, let y minimise
yᵀΣy − gᵀy over y ≥ 0. S = Σ_t y_t is the *waiting index*, and S / λ, the *allowance*, is how much
of month j's demand is best left unbought today. docs/model.md has the proof.
"""

from collections.abc import Sequence

import numpy as np

from forwardbuy.arrays import Array
from forwardbuy.forecast.outlook import Forecast, Outlook
from forwardbuy.policy.programs import Objective
from forwardbuy.policy.quadratic import minimise_each

_BATCH = 300  # programs in one call of CVXOPT


def waiting_gains(price: float, forecast: Forecast, holding_cost: float) -> Array:
    """Return g_t at each lead."""
    return price + holding_cost * np.arange(1, len(forecast.mean) + 1) - forecast.mean


def _solve(programs: Sequence[tuple[Array, Array]]) -> Array:
    """Return S for each (g, Σ): 0 if waiting gains nothing, infinite if it gains without risk."""
    indices, scaled, units = np.zeros(len(programs)), [], {}
    for position, (gains, covariance) in enumerate(programs):
        if (best := gains.max()) > 0:
            indices[position] = np.inf
            if (risk := covariance.diagonal().max()) > 0:
                # In these units the best gain and the largest variance are both 1. The tolerance
                # is relative to the largest loss, which must not drown a small gain.
                scaled.append((2 * covariance / risk, np.minimum(-gains / best, 1e6)))
                units[position] = best / risk
    for (position, unit), point in zip(units.items(), minimise_each(scaled), strict=True):
        if point is not None:
            indices[position] = point.sum() * unit
    return indices


def _by_lead(gains: Array, covariance: Array) -> list[tuple[Array, Array]]:
    return [(gains[:lead], covariance[:lead, :lead]) for lead in range(1, len(gains) + 1)]


def indices_by_lead(gains: Array, covariance: Array) -> Array:
    """Return S_ij for each future month j, one QP for each."""
    return _solve(_by_lead(gains, covariance))


def waiting_indices(outlook: Outlook, holding_cost: float) -> Array:
    """Return S by month and lead; NaN where the lead falls after the window's end."""
    programs, is_planned = [], np.zeros(outlook.means.shape, dtype=bool)
    for month, price in enumerate(outlook.prices):
        forecast = outlook.forecast(month, outlook.leads(month))
        programs += _by_lead(waiting_gains(price, forecast, holding_cost), forecast.covariance)
        is_planned[month, : len(forecast.mean)] = True
    indices = np.full(outlook.means.shape, np.nan)
    batches = [programs[start : start + _BATCH] for start in range(0, len(programs), _BATCH)]
    indices[is_planned] = np.concatenate([[], *map(_solve, batches)])
    return indices


def allowances(indices: Array, risk_aversion: float) -> Array:
    """Return S / λ, and its limit at λ = 0."""
    if risk_aversion == 0:
        return np.where(indices > 0, np.inf, 0.0)
    return indices / risk_aversion


def neutral_allowances(prices: Array | float, means: Array, holding_cost: float) -> Array:
    """Return the allowances at λ = 0 by lead (the last axis). Only S's sign matters, so no QP."""
    gains = np.expand_dims(prices, -1) + holding_cost * np.arange(1, means.shape[-1] + 1) - means
    return allowances(np.maximum.accumulate(gains, axis=-1), 0.0)


def allowances_now(objective: Objective) -> Array:
    """Return one month's allowances by lead."""
    forecast, aversion = objective.forecast, objective.risk_aversion
    if aversion == 0:
        return neutral_allowances(objective.price, forecast.mean, objective.holding_cost)
    gains = waiting_gains(objective.price, forecast, objective.holding_cost)
    return allowances(indices_by_lead(gains, forecast.covariance), aversion)
