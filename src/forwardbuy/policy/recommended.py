"""The recommended policy: buy ahead only when the expected gain clears a margin.

A forecast gain is partly error, and buying gives up the chance to buy lower on the way. Both grow
with the volatility and the lead. The constants were chosen on prices up to 2012-06.
"""

import numpy as np

from forwardbuy.arrays import Array
from forwardbuy.forecast.outlook import Forecast
from forwardbuy.forecast.shrinkage import shrinkage_forecast
from forwardbuy.policy.definition import Policy
from forwardbuy.policy.rules import Rule

_MARGIN = 0.08  # of next month's standard deviation
_GROWTH = 1.5  # power of the lead


def cautious_prices(_price: Array, forecast: Forecast, _holding_cost: Array) -> Array:
    """Return p̄ less the margin."""
    leads = np.arange(1, forecast.mean.shape[-1] + 1)
    deviation = np.sqrt(forecast.covariance[..., 0, :1])
    return np.asarray(forecast.mean - _MARGIN * deviation * leads**_GROWTH)


recommended = Policy("recommended", shrinkage_forecast, Rule("recommended", cautious_prices))
