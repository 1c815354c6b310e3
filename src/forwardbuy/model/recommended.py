"""The recommended policy's forecaster and decision rule, which are ours and not the paper's.

The forecaster starts from what commodities have in common, and moves to the series' own record as
that grows. The decision rule buys ahead only if the expected gain clears a margin. The constants
were chosen on prices up to 2012-06; docs/reference.md has the method.
"""

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Forecast

# Last month's change, the mean change over the ten months before the last two, and the gap to the
# recent level: the prior's means and standard deviations.
_PRIOR_MEANS = np.array([0.25, 0.15, -0.04])
_SPOT_PRIOR_MEANS = np.array([0.0, 0.15, -0.04])  # Averaging is what gives the first its 0.25.
_PRIOR_DEVIATIONS = np.array([0.15, 0.05, 0.015])
_SEASONAL_SIZES = (0.15, 0.5)  # in typical monthly changes; the data weigh the two
_SEASONAL_LIKENESS = 0.55  # correlation of neighbouring calendar months
_DECAY = 0.95  # monthly, of the weights in the recent level and the recent volatility
_RECENT_SHARE = 0.8
_OUTLIER = 3.0  # standard deviations
# Gaps to the recent level, in logs, over which a forecast rise goes from believed to ignored.
_RUN_UP = (0.3, 0.7)
_TREND = slice(2, 12)
STOPPED_MONTHS = 6

_apart = np.abs(np.subtract.outer(np.arange(12), np.arange(12)))
_SEASONAL_PRECISION = np.linalg.inv(_SEASONAL_LIKENESS ** np.minimum(_apart, 12 - _apart))
_SEASONS = np.eye(12) - 1 / 12


def _recent_mean(values: Array) -> Array:
    return np.asarray(pd.Series(values).ewm(alpha=1 - _DECAY).mean())


def trust_in_a_rise(history: pd.Series) -> float:
    """Return the share of a forecast rise that is kept: less once prices have run far and fast.

    Momentum is strongest at the top of a spike, where stock bought ahead loses the most.
    """
    logs = np.log(history.to_numpy(float))
    return float(np.interp(logs[-1] - _recent_mean(logs)[-1], _RUN_UP, (1.0, 0.0)))


def has_stopped(nominal: pd.Series) -> pd.Series:
    """Say of each month whether it ends a run of equal prices, as of a series no longer kept up.

    A forecast would go on seeing the seasons and the level of the years when it moved.
    """
    window = nominal.rolling(STOPPED_MONTHS)
    return window.max() - window.min() <= 1e-9 * nominal.abs()


def shrinkage_forecast(history: pd.Series, horizon: int) -> Forecast:
    """Forecast from at least a year of positive monthly averages."""
    return _forecast(history, horizon, _PRIOR_MEANS)


def spot_forecast(history: pd.Series, horizon: int) -> Forecast:
    """Forecast from one quote a month, whose last change says next to nothing of the next."""
    return _forecast(history, horizon, _SPOT_PRIOR_MEANS)


def _forecast(history: pd.Series, horizon: int, prior_means: Array) -> Forecast:
    logs = np.log(history.to_numpy(float))
    changes = np.diff(logs)
    # 1.25 turns a mean absolute change into a standard deviation, and one jump cannot sway it.
    typical = 1.25 * np.cumsum(np.abs(changes)) / np.arange(1, len(logs)) + 1e-9
    volatility = (
        _RECENT_SHARE * 1.25 * _recent_mean(np.abs(changes)) + (1 - _RECENT_SHARE) * typical
    )
    volatility[:11] = volatility[:12][-1]
    # Before a series first moves, its months say nothing of how it moves.
    volatility = np.maximum(volatility, 0.2 * typical[-1])
    tamed = np.clip(changes, -_OUTLIER * volatility, _OUTLIER * volatility)
    lags = np.lib.stride_tricks.sliding_window_view(np.pad(tamed, (11, 0)), 12)[:, ::-1]
    gaps = (logs - _recent_mean(logs))[1:]
    next_months = history.index.month.to_numpy()[1:] % 12
    terms = np.column_stack([lags[:, 0], lags[:, _TREND].mean(axis=1), gaps, _SEASONS[next_months]])
    coefficients = _posterior(
        terms[:-1] / volatility[:-1, None],
        np.clip(changes[1:] / volatility[:-1], -_OUTLIER, _OUTLIER),
        typical[-1],
        prior_means,
    )
    seasons = _SEASONS[(next_months[-1] + np.arange(horizon)) % 12] @ coefficients[3:]
    drift = _path(coefficients, lags[-1], gaps[-1], seasons)
    response = _path(coefficients, np.zeros(12), 0.0, np.eye(horizon)[0])
    shocks = volatility[-1] * np.tril(response[np.subtract.outer(*[np.arange(horizon)] * 2)])
    log_covariance = shocks @ shocks.T
    growth = np.expm1(drift + log_covariance.diagonal() / 2)
    mean = np.exp(logs[-1]) * (1 + np.minimum(growth, trust_in_a_rise(history) * growth))
    return Forecast(mean, np.outer(mean, mean) * np.expm1(log_covariance))


def _posterior(terms: Array, outcomes: Array, typical: float, means: Array) -> Array:
    """Return the coefficients' mean, averaged over the seasonal sizes by their evidence."""
    prior = np.concatenate([means, np.zeros(12)])
    information, surprise = terms.T @ terms, terms.T @ (outcomes - terms @ prior)
    precision = np.diag(np.concatenate([_PRIOR_DEVIATIONS**-2, np.zeros(12)]))
    shifts, evidence = [], []
    for size in _SEASONAL_SIZES:
        precision[3:, 3:] = _SEASONAL_PRECISION / (size * typical) ** 2
        shifts.append(np.linalg.solve(information + precision, surprise))
        narrowing = np.linalg.slogdet(information + precision)[1] - np.linalg.slogdet(precision)[1]
        evidence.append((surprise @ shifts[-1] - narrowing) / 2)
    weights = np.exp(np.array(evidence) - max(evidence))
    return np.asarray(prior + np.average(shifts, axis=0, weights=weights))


def _path(coefficients: Array, lags: Array, gap: float, additions: Array) -> Array:
    """Iterate the model, and return the change in the log price from today to each lead."""
    steps = []
    for addition in additions:
        steps.append(coefficients[:3] @ [lags[0], lags[_TREND].mean(), gap] + addition)
        lags, gap = np.concatenate([steps[-1:], lags[:-1]]), _DECAY * (gap + steps[-1])
    return np.cumsum(steps)


# A forecast gain is partly error, and buying gives up the chance to buy lower on the way. Both grow
# with the volatility and the lead, and so does the margin.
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
