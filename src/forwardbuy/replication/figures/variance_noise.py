"""How much of a variance, or of a gap between two, comes from the draws of demand.

This is the delta method. A statistic's error is about the mean of one term for each replicate, so
the error of a gap is about the mean of the differences between two policies' terms. Replicates are
independent of each other, so that holds whether or not the policies share their draws.
"""

import numpy as np

from forwardbuy.model.arrays import Array

FEWEST_REPLICATES = 30  # With fewer, the error is too far from normal.
_NORMAL_QUANTILE = 1.959963984540054  # for a 95% interval


def variance_terms(totals: Array) -> Array:
    """Return each replicate's part in the error of the variance."""
    squares = (totals - totals.mean()) ** 2
    return np.asarray(squares - squares.mean())


def variation_terms(totals: Array) -> Array:
    """Return each replicate's part in the error of the coefficient of variation, in per cent."""
    mean, deviation = totals.mean(), totals.std()
    relative = variance_terms(totals) / (2 * deviation**2) - (totals - mean) / mean
    return np.asarray(100 * deviation / mean * relative)


def margin(terms: Array, replicates: int) -> float:
    """Return half the width of a 95% interval, for a statistic of that many replicates.

    In a large run the terms are those of the first replicates only.
    """
    return float(_NORMAL_QUANTILE * terms.std(ddof=1) / np.sqrt(replicates))
