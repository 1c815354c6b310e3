"""The chance that today's order ends up dearer than buying as needed."""

import math

from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Forecast


def chance_of_loss(saving: float, exposure: Array, forecast: Forecast) -> float:
    """Return the chance that a saving, expected to be `saving`, turns out below zero.

    The saving rises by `exposure` for each unit that a later month's price is above its forecast.
    """
    variance = max(float(exposure @ forecast.covariance @ exposure), 0.0)
    if not variance:
        return float(saving < 0)
    avoided = float(exposure @ forecast.mean)
    if exposure.min() < -1e-9 * exposure.max() or avoided <= 0:
        return _normal_below(-saving / math.sqrt(variance))
    # The later purchases that the order avoids cannot cost less than nothing, so they are taken
    # as lognormal, as the prices' intervals are. The order loses if they cost less than it does.
    if (paid := avoided - saving) <= 0:
        return 0.0
    log_variance = math.log1p(variance / avoided**2)
    return _normal_below((math.log(paid / avoided) + log_variance / 2) / math.sqrt(log_variance))


def _normal_below(score: float) -> float:
    return math.erfc(-score / math.sqrt(2)) / 2
