"""Golabi's risk-neutral rule: cover a month now if today's price is at most a critical price.

The paper gives no formula, so this is a reconstruction. It treats future prices as independent
and normal, each with its forecast mean and variance.
"""

import numpy as np

from forwardbuy.arrays import Array
from forwardbuy.forecast.outlook import Forecast
from forwardbuy.policy.rules import Rule


def expected_minimum(mean: Array, deviation: Array, cap: Array) -> Array:
    """Return E[min(P, cap)] for a normal P."""
    from scipy.special import ndtr  # Too slow to import for every `plan`.

    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        score = (cap - mean) / deviation
        density = np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi)
        value = cap - (cap - mean) * ndtr(score) - deviation * density
    return np.where(deviation > 0, value, np.minimum(mean, cap))


def critical_prices(
    means: Array, covariances: Array, holding_cost: Array | float, nesting: str = "backward"
) -> Array:
    """Return A_i for each lead (the last axis), for one forecast or a stack of them.

    `backward` is the dynamic program from the demand month j: A_{j-1} = p̄_j − h and
    A_t = E[min(P_{t+1}, A_{t+1})] − h. `forward` meets the months in the opposite order, as a
    recursion written for identically distributed prices does when read with a forecast.
    """
    deviations = np.sqrt(np.einsum("...ll->...l", covariances))
    critical = np.empty_like(means)
    for lead in range(means.shape[-1]):
        first, *others = range(lead, -1, -1) if nesting == "backward" else range(lead + 1)
        value = means[..., first] - holding_cost
        for step in others:
            value = expected_minimum(means[..., step], deviations[..., step], value) - holding_cost
        critical[..., lead] = value
    return critical


def golabi_rule(nesting: str) -> Rule:
    """Return the rule. A critical price is a waiting price less the holding up to its month."""

    def waiting_prices(_price: Array, forecast: Forecast, holding_cost: Array) -> Array:
        critical = critical_prices(forecast.mean, forecast.covariance, holding_cost, nesting)
        return critical + np.expand_dims(holding_cost, -1) * np.arange(1, critical.shape[-1] + 1)

    return Rule("golabi", waiting_prices, default_risk=None, earmarks=True)
