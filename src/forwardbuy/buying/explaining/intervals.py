"""The 95% interval for a saving. docs/evidence.md has the method and its measured error rates."""

import numpy as np
from scipy.fft import dct
from scipy.special import stdtrit

from forwardbuy.arrays import Array

SHORTEST_SPAN = 36


def saving_interval(savings: Array, bills: Array) -> tuple[Array, Array]:
    """Return the bounds on the mean, over series, of total saving as a percentage of total bill.

    Months are the first axis and series the last; any axes between hold separate questions.
    """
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
