"""The recommended rule: buy ahead only when the expected gain clears a margin.

A forecast gain is partly error, and buying gives up the chance to buy lower on the way. Both grow
with the volatility and the lead. The constants were chosen on prices up to 2012-06.
"""

import numpy as np

from forwardbuy.arrays import Array
from forwardbuy.forecast.outlook import Forecast

_MARGIN = 0.08  # of next month's standard deviation
_GROWTH = 1.5  # power of the lead
_LAGGED_MARGIN = 0.15  # of each lead's own standard deviation


def cautious_prices(_price: Array, forecast: Forecast, _holding_cost: Array) -> Array:
    """Return p̄ less the margin."""
    leads = np.arange(1, forecast.mean.shape[-1] + 1)
    deviation = np.sqrt(forecast.covariance[..., 0, :1])
    return np.asarray(forecast.mean - _MARGIN * deviation * leads**_GROWTH)


def lagged_prices(_price: Array, forecast: Forecast, _holding_cost: Array) -> Array:
    """Return p̄ less a margin on what the quotes so far have not fixed, so none for next month."""
    variances = np.einsum("...ll->...l", forecast.covariance)
    return np.asarray(
        forecast.mean - _LAGGED_MARGIN * np.sqrt(np.maximum(variances - variances[..., :1], 0))
    )
