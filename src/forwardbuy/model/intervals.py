"""Intervals for a saving, and the resampling of months. docs/evidence.md has the method."""

import numpy as np
from numpy.typing import NDArray

from forwardbuy.model.arrays import Array

SHORTEST_SPAN = 36  # months, for an interval
BLOCK_MONTHS = 12


def saving_interval(savings: Array, bills: Array) -> tuple[Array, Array]:
    """Return the bounds on the mean, over series, of total saving as a percentage of total bill.

    Months are the first axis and series the last; any axes between hold separate questions.
    """
    # Slow to import, and several jobs that import this file need no interval.
    from scipy.fft import dct
    from scipy.special import stdtrit

    months, totals = len(savings), bills.sum(axis=0)
    shares = savings.sum(axis=0) / totals
    # Averaging each month's errors over the series first keeps their common shocks.
    errors = ((savings - shares * bills) / totals).mean(axis=-1)
    # Each cosine's squared weight estimates the variance. All of them together give the t-test,
    # which no single lucky purchase can pass; the slowest alone allow for runs of good months
    # (the equal-weighted cosine estimator).
    variances = months * dct(errors, axis=0, norm="ortho")[1:] ** 2
    counts = months - 1, max(int(0.4 * months ** (2 / 3)), 1)
    margin = np.maximum(*(stdtrit(n, 0.975) * np.sqrt(variances[:n].mean(axis=0)) for n in counts))
    mean = shares.mean(axis=-1)
    return 100 * (mean - margin), 100 * (mean + margin)


def block_positions(
    months: int, length: int, draws: int, seed: int = 0, block: int = BLOCK_MONTHS
) -> NDArray[np.int64]:
    """Return `draws` rows of `length` positions: the circular block bootstrap."""
    starts = np.random.default_rng(seed).integers(months, size=(draws, -(-length // block), 1))
    return np.asarray(((starts + np.arange(block)) % months).reshape(draws, -1)[:, :length])
