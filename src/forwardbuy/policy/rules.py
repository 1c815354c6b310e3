"""A rule turns a forecast into *waiting prices*: what a unit costs if left to each later month."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from forwardbuy.arrays import Array
from forwardbuy.forecast.outlook import Forecast
from forwardbuy.policy.waiting import waiting_indices

OwnRule = Callable[[float, Forecast, float], Array]
"""Takes this month's price p_i, the forecast and h, and returns the waiting prices by lead."""


@dataclass(frozen=True)
class Rule:
    """A rule, and how its waiting prices become an order.

    Attributes:
        name: The rule's name, which finds its published k.
        waiting_prices: As an `OwnRule`, but for stacks of months too; leads are the last axis.
        default_risk: The buyer's `risk` if none is given; None if the rule ignores risk.
        earmarks: Whether what was bought for a month stays reserved for it (the paper's q_j).
    """

    name: str
    waiting_prices: Callable[[Array, Forecast, Array], Array]
    default_risk: float | None = 0.0
    earmarks: bool = False

    def indices(self, gains: Array, covariances: Array | None = None) -> Array:
        """Return S for these gains from waiting, or without Σ its sign, which suffices at λ = 0.

        A rule that ignores risk has already weighed the months on the way to each lead.
        """
        if self.default_risk is not None:
            if covariances is not None:
                return waiting_indices(gains, covariances)
            gains = np.maximum.accumulate(gains, axis=-1)
        return np.where(gains > 0, np.inf, np.where(np.isnan(gains), np.nan, 0.0))


def expected_prices(_price: Array, forecast: Forecast, _holding_cost: Array) -> Array:
    """Take the forecast at its word."""
    return forecast.mean
