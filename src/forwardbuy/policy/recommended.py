"""The recommended policy, and its form for quotes."""

from dataclasses import replace

import numpy as np
import pandas as pd

from forwardbuy.forecast.outlook import Forecast
from forwardbuy.forecast.shrinkage import shrinkage_forecast, spot_forecast
from forwardbuy.policy.definition import Policy
from forwardbuy.policy.margins import lagged_prices


def _latest_quote(history: pd.Series, horizon: int) -> Forecast:
    """Expect no change: beside what a formula has fixed, a forecast drift is mostly noise."""
    return Forecast(np.full(horizon, history.iloc[-1]), spot_forecast(history, horizon).covariance)


recommended = Policy("recommended", shrinkage_forecast, "recommended")


def on_quotes(policy: Policy, is_lagged: bool) -> Policy:
    """Return a policy with this one's parts, if it has any, as they are for quotes.

    `is_lagged` says that an order pays last month's average.
    """
    if policy.forecaster is shrinkage_forecast:
        policy = replace(policy, forecaster=_latest_quote if is_lagged else spot_forecast)
    if is_lagged and policy.full_rule is recommended.full_rule:
        policy = replace(policy, rule=replace(policy.full_rule, waiting_prices=lagged_prices))
    return policy
