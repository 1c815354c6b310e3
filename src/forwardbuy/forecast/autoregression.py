"""The paper's forecaster: an autoregression on price levels, fitted by least squares."""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array
from forwardbuy.errors import ForwardbuyError
from forwardbuy.forecast.outlook import Forecast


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

    def fit(self, prices: Array, horizon: int) -> FittedAutoregression:
        """Estimate the model on `prices`; σ² is the residual sum of squares over n."""
        from statsmodels.tsa.ar_model import AutoReg  # Too slow to import for every `plan`.

        needed = 2 * self.lags + 2 + (horizon if self.method == "direct" else 0)
        if len(prices) < needed:
            raise ForwardbuyError(
                f"AR({self.lags}) needs at least {needed} months of prices and has {len(prices)}. "
                "Start the history earlier, or use fewer lags."
            )
        with warnings.catch_warnings():
            # A flat series has collinear lags; the least-norm fit still forecasts it exactly.
            warnings.simplefilter("ignore")
            result = AutoReg(prices, self.lags, trend="c" if self.constant else "n").fit()
            coefficients, errors = self._padded(result.params), self._padded(result.bse)
            if self.method == "direct":
                projection, covariance = self._direct(prices, horizon)
            else:
                projection, covariance = _iterated(coefficients, result.sigma2, horizon)
        if self.covariance == "diagonal":
            covariance = np.diag(np.diag(covariance))
        return FittedAutoregression(coefficients, errors, result.resid, projection, covariance)

    def _padded(self, values: Array) -> Array:
        return values if self.constant else np.concatenate([[0.0], values])

    def _direct(self, prices: Array, horizon: int) -> tuple[Array, Array]:
        from statsmodels.regression.linear_model import OLS
        from statsmodels.tsa.tsatools import lagmat

        past = lagmat(prices, self.lags, trim="both")
        if self.constant:
            past = np.column_stack([np.ones(len(past)), past])
        fits = [
            OLS(prices[self.lags + step :], past[: len(past) - step]).fit()
            for step in range(horizon)
        ]
        # Errors from the origins that all leads share, which keeps Σ positive semidefinite.
        shared = len(past) - horizon + 1
        errors = np.array([fit.resid[:shared] for fit in fits])
        return np.array([self._padded(fit.params) for fit in fits]), errors @ errors.T / shared


def _iterated(coefficients: Array, variance: float, horizon: int) -> tuple[Array, Array]:
    from scipy.linalg import toeplitz
    from statsmodels.tsa.arima_process import arma2ma

    lags = len(coefficients) - 1
    # Each row writes one price, newest first, in terms of the constant and the known prices.
    rows = np.eye(lags + 1)[1:]
    for _ in range(horizon):
        following = coefficients[1:] @ rows[:lags]
        following[0] += coefficients[0]
        rows = np.vstack([following, rows])
    weights = arma2ma(np.concatenate([[1.0], -coefficients[1:]]), [1.0], lags=horizon)
    shocks = np.tril(toeplitz(weights))
    return rows[:horizon][::-1].copy(), variance * shocks @ shocks.T
