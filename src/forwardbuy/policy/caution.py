"""The recommended rule: buy ahead only when the expected gain clears a margin.

A forecast gain is partly error, and buying gives up the chance to buy lower on the way. Both grow
with the volatility and the lead. The constants were chosen on prices up to 2012-06.
"""

import numpy as np

from forwardbuy.arrays import Array

_MARGIN = 0.08  # of next month's standard deviation
_GROWTH = 1.5  # power of the lead


def cautious_prices(means: Array, covariances: Array) -> Array:
    """Return p̄ less the margin, by lead (the last axis), for one forecast or a stack of them."""
    leads = np.arange(1, means.shape[-1] + 1)
    return np.asarray(means - _MARGIN * np.sqrt(covariances[..., 0, :1]) * leads**_GROWTH)
