"""A policy with a parameter: forecast by statsmodels' ARIMA, and follow the revised policy."""

import numpy as np
from statsmodels.tsa.arima.model import ARIMA

from forwardbuy import Forecast, Policy


def arima_policy(p, d, q):
    def arima(history, horizon):
        """Refit the model each month."""
        prices = history.to_numpy()
        # With the variance concentrated out, the fit is quick and the same in any unit of money.
        fitted = ARIMA(prices, order=(p, d, q), concentrate_scale=True).fit()
        # The error at each lead is a weighted sum of the shocks until then.
        weights, leads = fitted.impulse_responses(horizon), np.arange(horizon)
        shocks = np.tril(weights[leads[:, None] - leads])
        return Forecast(fitted.forecast(horizon), fitted.scale * shocks @ shocks.T)

    return Policy(f"arima_{p}_{d}_{q}", forecaster=arima, label=f"ARIMA({p},{d},{q})")


arima_110 = arima_policy(1, 1, 0)
arima_011 = arima_policy(0, 1, 1)
