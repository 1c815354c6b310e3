"""The one QP that serves every demand, stock and risk weight.

With g_t = p_i + (t − i)·h − p̄_t, the expected gain from leaving a unit to month t, let y minimise
yᵀΣy − gᵀy over y ≥ 0. S = Σ_t y_t is the *waiting index*, and S / λ, the *allowance*, is how much
of month j's demand is best left unbought today. docs/model.md has the proof.
"""

from collections.abc import Sequence

import numpy as np

from forwardbuy.arrays import Array
from forwardbuy.policy.quadratic import minimise_each

_BATCH = 300  # programs in one call of CVXOPT


def waiting_gains(price: Array | float, means: Array, holding_cost: Array | float) -> Array:
    """Return g_t by lead (the last axis), for one month or a stack of them."""
    leads = np.arange(1, means.shape[-1] + 1)
    return np.asarray(np.expand_dims(price, -1) + np.expand_dims(holding_cost, -1) * leads - means)


def _solve_for_allowance(programs: Sequence[tuple[Array, Array]]) -> Array:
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


def waiting_indices(gains: Array, covariances: Array) -> Array:
    """Return S_ij by lead (the last axis), with one QP for each; NaN where the gain is NaN."""
    is_planned = ~np.isnan(gains)
    programs = [
        (gains[tuple(month)][: lead + 1], covariances[tuple(month)][: lead + 1, : lead + 1])
        for *month, lead in np.argwhere(is_planned).tolist()
    ]
    indices = np.full(gains.shape, np.nan)
    batches = [programs[start : start + _BATCH] for start in range(0, len(programs), _BATCH)]
    indices[is_planned] = np.concatenate([[], *map(_solve_for_allowance, batches)])
    return indices


def allowances(indices: Array, risk_aversion: float) -> Array:
    """Return S / λ, and its limit at λ = 0."""
    if risk_aversion == 0:
        return np.where(indices > 0, np.inf, 0.0)
    return indices / risk_aversion
