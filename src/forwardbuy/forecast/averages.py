"""From a forecast of quotes to one of monthly averages, of which the first is partly known.

Time is in months from today. Between the forecast's leads the price is taken to move as a random
walk does, so an average has the mean of the straight line, and a little more variance.
"""

from functools import cache

import numpy as np

from forwardbuy.arrays import Array
from forwardbuy.forecast.outlook import Forecast

_POINTS = 20  # in each month, at which the averages are taken


@cache
def _weights(remaining: float, horizon: int) -> tuple[Array, Array]:
    """Return each average's weights on leads 0..n, and its own covariance per month's variance."""
    within = (np.arange(_POINTS) + 0.5) / _POINTS
    times = np.concatenate(
        [remaining * within, *(remaining + m + within for m in range(horizon - 1))]
    )
    leads = np.arange(horizon + 1)
    lines = np.maximum(1 - np.abs(times[:, None] - leads), 0.0)
    between = np.minimum.outer(times, times) - lines @ np.minimum.outer(leads, leads) @ lines.T
    means = np.kron(np.eye(horizon), np.full(_POINTS, 1 / _POINTS))
    return means @ lines, means @ between @ means.T


def coming_averages(quotes: Forecast, latest: float, so_far: float, remaining: float) -> Forecast:
    """Forecast this month's average and the next ones.

    `so_far` is the average of this month's quotes, and `remaining` the share of them still to come.
    """
    weights, within_month = _weights(round(remaining, 2), len(quotes.mean))
    mean = weights @ np.append(latest, quotes.mean)
    covariance = (
        weights[:, 1:] @ quotes.covariance @ weights[:, 1:].T
        + quotes.covariance[0, 0] * within_month
    )
    mean[0] = (1 - remaining) * so_far + remaining * mean[0]
    unknown = np.append(remaining, np.ones(len(mean) - 1))
    return Forecast(mean, covariance * np.outer(unknown, unknown))
