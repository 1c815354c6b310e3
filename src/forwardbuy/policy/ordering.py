"""The ordering rule that all policies share.

A policy says how much of each coming month's demand may be left unbought, its *allowance*.
It holds the rest, and orders up to this month's demand plus what it holds.
"""

from dataclasses import dataclass

import numpy as np

from forwardbuy.arrays import Array


@dataclass(frozen=True)
class Allowances:
    """A policy at one k (NaN if it has none), as its allowances by month and lead.

    With `earmarks`, what was bought for a month stays reserved for it (the paper's q_j). With
    `sells_back`, stock above the target is sold at the month's price.
    """

    policy: str
    amounts: Array
    risk_weight: float = np.nan
    earmarks: bool = False
    sells_back: bool = False


def cover(demands: Array, allowances: Array) -> Array:
    """Return the amount to hold now for each coming month: max(0, D_j − S_ij / λ)."""
    held = demands - allowances
    return np.maximum(held, 0.0, out=held)


def order_up_to(stock: Array | float, demand: Array | float, held: Array) -> Array:
    """Return the stock after ordering: max(I_{i-1}, D_i + Σ_j held_j), `held` by lead first."""
    target = demand
    # Added one lead at a time, so that rounding does not depend on the number of replicates.
    for amount in held:
        target = target + amount
    return np.asarray(np.maximum(stock, target))
