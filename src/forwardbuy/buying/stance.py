"""Each policy as a forecaster and a rule, which together turn the past into a `Objective`."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array
from forwardbuy.buying.terms import Terms
from forwardbuy.errors import ForwardbuyError
from forwardbuy.forecast.outlook import Forecast, Forecaster
from forwardbuy.forecast.shrinkage import shrinkage_forecast
from forwardbuy.policy.caution import cautious_prices
from forwardbuy.policy.golabi import critical_prices
from forwardbuy.policy.programs import Objective

# A gain of nothing but rounding is no reason to buy early.
_TIE = 1e-9


def _autoregression(history: pd.Series, horizon: int) -> Forecast:
    from forwardbuy.forecast.autoregression import Autoregression  # statsmodels is slow to import.

    return Autoregression()(history, horizon)


def _expected(forecast: Forecast, _: float) -> Array:
    return forecast.mean


def _cautious(forecast: Forecast, _: float) -> Array:
    return cautious_prices(*forecast)


def _never(forecast: Forecast, _: float) -> Array:
    return np.zeros_like(forecast.mean)


def _golabi(forecast: Forecast, holding_cost: float) -> Array:
    critical = critical_prices(forecast.mean, forecast.covariance, holding_cost)
    return critical + holding_cost * np.arange(1, len(critical) + 1)


@dataclass(frozen=True)
class Stance:
    """A policy. `waiting_prices` gives what it reckons a unit costs if left to each later month.

    `default_risk` is None for a policy that ignores risk.
    """

    forecaster: Forecaster
    waiting_prices: Callable[[Forecast, float], Array]
    default_risk: float | None
    earmarks: bool = False

    def forecast(self, history: pd.Series, horizon: int) -> Forecast:
        """Forecast in units of today's price, so that the currency cannot matter."""
        return self.forecaster(history / history.iloc[-1], horizon)

    def objective(
        self, forecast: Forecast, price: float, demands: Array, terms: Terms
    ) -> Objective:
        """Return the month's problem in units of `price`, as `forecast` is."""
        holding_cost = terms.monthly_holding(price) / price
        mean_demand, aversion = float(demands.mean()), 0.0
        if self.default_risk is not None and mean_demand > 0:
            aversion = (self.default_risk if terms.risk is None else terms.risk) / mean_demand
            if terms.risk_weight is not None:
                aversion = terms.risk_weight * price / mean_demand**2
        means = self.waiting_prices(forecast, holding_cost) - _TIE
        return Objective(1.0, Forecast(means, forecast.covariance), holding_cost, aversion)


# The paper's k of 1 and 5, at its demand of 100 and WTI's price of about 46, are these risks.
STANCES = {
    "no_forward": Stance(shrinkage_forecast, _never, None),
    "recommended": Stance(shrinkage_forecast, _cautious, 0.0),
    "golabi": Stance(_autoregression, _golabi, None),
    "original": Stance(_autoregression, _expected, 0.46, earmarks=True),
    "revised": Stance(_autoregression, _expected, 2.3),
}
DEFAULT_POLICY = "recommended"


def stance_of(policy: str) -> Stance:
    """Return a policy by name."""
    if policy not in STANCES:
        raise ForwardbuyError(f"There is no policy {policy!r}; use one of {', '.join(STANCES)}.")
    return STANCES[policy]
