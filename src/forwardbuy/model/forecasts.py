"""Forecasts of the coming prices: their means and covariances, and the paper's autoregression.

Equations (3) and (4) need the expected prices p̄_t and their covariance Σ, whose entries are the
paper's σ_t·σ_s·ρ_ts. It takes both from an AR(6). Here is an AR(1), on prices whose distance from
10 halves each month:

>>> history = pd.Series(10 + 64 * 0.5 ** np.arange(6))
>>> Autoregression(lags=1)(history, horizon=2).mean.round(6).tolist()
[11.0, 10.5]
"""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.arrays import Array, checked_array

# A forecast, and a window of them


class Forecast(NamedTuple):
    """Expected prices p̄ at leads 1..n, and the covariance Σ of their errors."""

    mean: Array
    covariance: Array


Forecaster = Callable[[pd.Series, int], Forecast]
"""Takes the prices up to and including this month, and the horizon n."""


def checked_forecast(forecast: Any, horizon: int) -> Forecast:
    """Return a user's forecast as arrays, or say what is wrong with it."""
    if not isinstance(forecast, tuple) or len(forecast) != 2:
        raise ForwardbuyError(
            f"The forecast is a {type(forecast).__name__}; give Forecast(mean, covariance)."
        )
    mean = checked_array("The forecast's mean", forecast[0], (horizon,))
    covariance = checked_array("The forecast's covariance", forecast[1], (horizon, horizon))
    rounding = 1e-9 * np.abs(covariance).max(initial=0)
    if (
        np.abs(covariance - covariance.T).max(initial=0) > rounding
        or np.linalg.eigvalsh(covariance).min(initial=0) < -rounding
        or covariance.diagonal().min(initial=0) < 0
    ):
        raise ForwardbuyError(
            "The forecast's covariance is not symmetric and positive semi-definite. Build it as "
            "A @ A.T, or as a diagonal of variances."
        )
    return Forecast(mean, covariance)


@dataclass(frozen=True)
class Outlook:
    """One forecast for every month of a window. Arrays are indexed by month, then by lead."""

    months: pd.PeriodIndex
    prices: Array
    means: Array
    covariances: Array

    @classmethod
    def stack(cls, prices: pd.Series, forecasts: Sequence[Forecast]) -> Self:
        """Pair each month's price with the forecast made in that month."""
        means, covariances = zip(*forecasts, strict=True)
        return cls(prices.index, prices.to_numpy(float), np.array(means), np.array(covariances))

    @property
    def horizon(self) -> int:
        """The paper's n."""
        return int(self.means.shape[1])

    @property
    def is_planned(self) -> np.ndarray:
        """Whether each lead of each month is planned for; the horizon shrinks at the end."""
        count = len(self.prices)
        return np.add.outer(np.arange(count), np.arange(1, self.horizon + 1)) < count

    def scaled(self, factor: float) -> Self:
        """Return the outlook in another money."""
        prices, means = self.prices * factor, self.means * factor
        return replace(self, prices=prices, means=means, covariances=self.covariances * factor**2)

    def standing_still(self, is_still: np.ndarray) -> Self:
        """Return the outlook with no change and no risk foreseen in some of the months."""
        means = np.where(is_still[:, None], self.prices[:, None], self.means)
        covariances = np.where(is_still[:, None, None], 0.0, self.covariances)
        return replace(self, means=means, covariances=covariances)

    def forecast(self, month: int) -> Forecast:
        """Return the forecast made in `month`, counted from the window's start."""
        return Forecast(self.means[month], self.covariances[month])

    def lead_table(self, **columns: Array) -> pd.DataFrame:
        """Lay out arrays indexed by month and lead as rows."""
        count, horizon = self.means.shape
        keys = {
            "month": np.repeat(self.months.astype(str), horizon),
            "lead": np.tile(np.arange(1, horizon + 1), count),
        }
        return pd.DataFrame(keys | {name: values.ravel() for name, values in columns.items()})

    def forecast_table(self) -> pd.DataFrame:
        """Return the price, and the forecast's mean and standard deviation, by month and lead."""
        return self.lead_table(
            price=np.repeat(self.prices, self.horizon),
            mean=self.means,
            deviation=np.sqrt(np.einsum("mll->ml", self.covariances)),
        )

    def covariance_table(self) -> pd.DataFrame:
        """Return every entry of every Σ."""
        pairs = self.lead_table().merge(
            pd.DataFrame({"other_lead": range(1, self.horizon + 1)}), how="cross"
        )
        return pairs.assign(covariance=self.covariances.ravel())

    @classmethod
    def from_tables(cls, forecasts: pd.DataFrame, covariances: pd.DataFrame, window: str) -> Self:
        """Rebuild one window's outlook from the two tables."""
        rows = forecasts[forecasts["window"] == window].pivot(index="month", columns="lead")
        entries = covariances[covariances["window"] == window].pivot(
            index=["month", "lead"], columns="other_lead", values="covariance"
        )
        means = rows["mean"].to_numpy(float)
        return cls(
            pd.PeriodIndex(rows.index, freq="M"),
            rows["price", 1].to_numpy(float),
            np.ascontiguousarray(means),
            np.ascontiguousarray(entries.to_numpy(float).reshape(*means.shape, -1)),
        )


def real_time_outlook(
    prices: pd.Series, months: pd.PeriodIndex, forecaster: Forecaster, horizon: int
) -> Outlook:
    """Forecast in each month from a copy of the past alone, so that looking ahead is impossible."""
    positions = prices.index.get_indexer(months)
    forecasts = [forecaster(prices.iloc[: end + 1].copy(), horizon) for end in positions]
    return Outlook.stack(prices.iloc[positions], forecasts)


# The paper's autoregression


@dataclass(frozen=True)
class FittedAutoregression:
    """A fit, and the linear map from the latest prices to the forecast that it implies.

    `coefficients` and `standard_errors` are the one-step model's: the constant (0 if there is
    none), then lags 1, 2, …. Row t of `projection` holds the same for lead t + 1.
    """

    coefficients: Array
    standard_errors: Array
    residuals: Array
    projection: Array
    covariance: Array

    def forecast(self, history: Array) -> Forecast:
        """Forecast from the end of `history`."""
        latest = history[::-1][: len(self.coefficients) - 1]
        return Forecast(self.projection[:, 0] + self.projection[:, 1:] @ latest, self.covariance)


@dataclass(frozen=True)
class Autoregression:
    """AR(`lags`). Calling it fits the past that it is given and forecasts from its end.

    `method` is `iterated` (one model, applied repeatedly) or `direct` (one regression per lead).
    `covariance` is `full`, or `diagonal` to ignore the correlation between leads.
    """

    lags: int = 6
    constant: bool = True
    method: str = "iterated"
    covariance: str = "full"

    def __call__(self, history: pd.Series, horizon: int) -> Forecast:
        """Fit `history` and forecast the `horizon` months after it."""
        prices = history.to_numpy(float)
        return self.fit(prices, horizon).forecast(prices)

    def fewest_prices(self, horizon: int) -> int:
        """Return how many months of prices a fit needs."""
        return 2 * self.lags + 2 + (horizon if self.method == "direct" else 0)

    def fit(self, prices: Array, horizon: int) -> FittedAutoregression:
        """Estimate the model on `prices`; σ² is the residual sum of squares over n."""
        needed = self.fewest_prices(horizon)
        if len(prices) < needed:
            raise ForwardbuyError(
                f"AR({self.lags}) needs at least {needed} months of prices and has {len(prices)}. "
                "Start the history earlier, or use fewer lags."
            )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are of collinear lags, which are handled here.
            result = self._one_step_fit(prices)
            coefficients, errors = self._padded(result.params), self._padded(result.bse)
            if self.method == "direct":
                projection, covariance = self._direct(prices, horizon)
            else:
                projection, covariance = _iterated(coefficients, result.sigma2, horizon)
        if self.covariance == "diagonal":
            covariance = np.diag(np.diag(covariance))
        return FittedAutoregression(coefficients, errors, result.resid, projection, covariance)

    def _one_step_fit(self, prices: Array) -> Any:
        from statsmodels.tsa.ar_model import AutoReg  # Too slow to import for every `plan`.

        regressors = self._regressors(prices)
        if _is_collinear(regressors):
            return _least_norm_fit(prices[self.lags :], regressors)
        return AutoReg(prices, self.lags, trend="c" if self.constant else "n").fit()

    def _lead_fit(self, targets: Array, regressors: Array) -> Any:
        from statsmodels.regression.linear_model import OLS

        if _is_collinear(regressors):
            return _least_norm_fit(targets, regressors)
        return OLS(targets, regressors).fit()

    def _padded(self, values: Array) -> Array:
        return values if self.constant else np.concatenate([[0.0], values])

    def _regressors(self, prices: Array) -> Array:
        """Return a row for each month that can be fitted: the constant, if any, and its lags."""
        past = sliding_window_view(prices[:-1], self.lags)[:, ::-1].copy()
        return np.column_stack([np.ones(len(past)), past]) if self.constant else past

    def _direct(self, prices: Array, horizon: int) -> tuple[Array, Array]:
        """Return the projection and Σ from one regression for each lead."""
        past = self._regressors(prices)
        fits = [
            self._lead_fit(prices[self.lags + step :], past[: len(past) - step])
            for step in range(horizon)
        ]
        # Errors from the origins that all leads share, which keeps Σ positive semidefinite.
        shared = len(past) - horizon + 1
        errors = np.array([fit.resid[:shared] for fit in fits])
        return np.array([self._padded(fit.params) for fit in fits]), errors @ errors.T / shared


class PlainAutoregression(Autoregression):
    """The same model by NumPy's least squares, for the checks that fit it hundreds of times.

    Importing statsmodels alone takes longer than all their fits.
    """

    def _one_step_fit(self, prices: Array) -> Any:
        return _least_norm_fit(prices[self.lags :], self._regressors(prices))

    def _lead_fit(self, targets: Array, regressors: Array) -> Any:
        return _least_norm_fit(targets, regressors)


class _Regression(NamedTuple):
    """A least-squares fit, under the names that statsmodels gives its parts."""

    params: Array
    bse: Array
    resid: Array
    sigma2: float


def _is_collinear(regressors: Array) -> bool:
    """Say whether some regressors repeat others, as the lags of flat prices do, in any unit."""
    lengths = np.linalg.norm(regressors, axis=0)
    return not lengths.all() or bool(np.linalg.matrix_rank(regressors / lengths) < len(lengths))


def _least_norm_fit(targets: Array, regressors: Array) -> _Regression:
    """Fit any regressors. statsmodels would invert the rounding errors of collinear ones."""
    inverse = np.linalg.pinv(regressors, max(regressors.shape) * np.finfo(float).eps)
    coefficients = inverse @ targets
    residuals = targets - regressors @ coefficients
    variance = float(1 / len(targets) * np.sum(residuals**2))  # Rounded as statsmodels does.
    return _Regression(
        coefficients, np.sqrt(variance * (inverse**2).sum(axis=1)), residuals, variance
    )


def _iterated(coefficients: Array, variance: float, horizon: int) -> tuple[Array, Array]:
    """Return the projection to each lead, and Σ = σ²·Ψ·Ψᵀ from the moving-average weights Ψ."""
    lags = len(coefficients) - 1
    # Each row writes one price, newest first, in terms of the constant and the known prices.
    rows = np.eye(lags + 1)[1:]
    for _ in range(horizon):
        following = coefficients[1:] @ rows[:lags]
        following[0] += coefficients[0]
        rows = np.vstack([following, rows])
    weights, slopes = [1.0], coefficients.tolist()
    for lead in range(1, horizon):
        weight = 0.0
        for lag in range(min(lead, lags), 0, -1):
            weight += slopes[lag] * weights[lead - lag]
        weights.append(weight)
    leads = np.arange(horizon)
    shocks = np.tril(np.array(weights)[leads[:, None] - leads])
    return rows[:horizon][::-1].copy(), variance * shocks @ shocks.T


# Not in the paper: a forecast from recent prices alone, and one of monthly averages from quotes


@dataclass(frozen=True)
class RecentPrices:
    """Gives every lead the mean and the population variance of the last `months` prices.

    This month's price is one of them, and the leads are independent.
    """

    months: int

    def __call__(self, history: pd.Series, horizon: int) -> Forecast:
        """Forecast from the prices up to and including this month."""
        if len(history) < self.months:
            raise ForwardbuyError(
                f"A window of {self.months} months needs as many prices, and there are "
                f"{len(history)} up to {history.index[-1]}. Shorten golabi_window."
            )
        recent = history.to_numpy(float)[-self.months :]
        return Forecast(np.full(horizon, recent.mean()), recent.var() * np.eye(horizon))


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
    Between the forecast's leads the price is taken to move as a random walk does, so an average has
    the mean of the straight line, and a little more variance.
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
