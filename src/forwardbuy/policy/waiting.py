"""The one QP that serves every demand, stock and risk weight.

With g_t = p_i + (t − i)·h − p̄_t, the expected gain from leaving a unit to month t, let y minimise
yᵀΣy − gᵀy over y ≥ 0. S = Σ_t y_t is the *waiting index*, and S / λ, the *allowance*, is how much
of month j's demand is best left unbought today. docs/model.md has the proof.
"""

import numpy as np

from forwardbuy.arrays import Array
from forwardbuy.forecast.outlook import Forecast, Outlook
from forwardbuy.policy.programs import Situation
from forwardbuy.policy.quadratic import minimise


def waiting_gains(price: float, forecast: Forecast, holding_cost: float) -> Array:
    """Return g_t at each lead."""
    return price + holding_cost * np.arange(1, len(forecast.mean) + 1) - forecast.mean


def _postponed(gains: Array, covariance: Array) -> Array | None:
    """Return y where some gain is positive, or None if waiting gains without risk."""
    risk = covariance.diagonal().max()
    if risk <= 0:
        return None
    # In these units the best gain and the largest variance are both 1.
    linear = -gains / gains.max()
    # The solver's tolerance is relative to the largest loss, which must not drown a small gain.
    point = minimise(2 * covariance / risk, np.minimum(linear, 1e6)).point
    return None if point is None else point * (gains.max() / risk)


def indices_by_lead(gains: Array, covariance: Array) -> Array:
    """Return S_ij for each future month j: exactly 0 while waiting gains nothing."""
    indices, postponed = np.full(len(gains), np.inf), np.zeros(len(gains))
    for lead, gain in enumerate(gains):
        # The last solution stays optimal unless the new month's gain beats its added risk.
        if gain > 2 * covariance[lead] @ postponed:
            if (point := _postponed(gains[: lead + 1], covariance[: lead + 1, : lead + 1])) is None:
                break
            postponed[: lead + 1] = point
        indices[lead] = postponed.sum()
    return indices


def waiting_indices(outlook: Outlook, holding_cost: float) -> Array:
    """Return S by month and lead; NaN where the lead falls after the window's end."""
    indices = np.full(outlook.means.shape, np.nan)
    for month, price in enumerate(outlook.prices):
        leads = outlook.leads(month)
        forecast = outlook.forecast(month, leads)
        gains = waiting_gains(price, forecast, holding_cost)
        indices[month, :leads] = indices_by_lead(gains, forecast.covariance)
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


def allowances_now(situation: Situation) -> Array:
    """Return one month's allowances by lead."""
    forecast, aversion = situation.forecast, situation.risk_aversion
    if aversion == 0:
        return neutral_allowances(situation.price, forecast.mean, situation.holding_cost)
    gains = waiting_gains(situation.price, forecast, situation.holding_cost)
    return allowances(indices_by_lead(gains, forecast.covariance), aversion)
