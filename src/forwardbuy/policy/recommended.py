"""The recommended policy: buy ahead only when the expected gain clears a margin.

A forecast gain is partly error, and buying gives up the chance to buy lower on the way. Both grow
with the volatility and the lead. The constants were chosen on prices up to 2012-06.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array
from forwardbuy.forecast.outlook import Forecast
from forwardbuy.forecast.shrinkage import shrinkage_forecast, spot_forecast
from forwardbuy.policy.definition import Policy
from forwardbuy.policy.rules import Rule

_MARGIN = 0.08  # of next month's standard deviation
_GROWTH = 1.5  # power of the lead
_LAGGED_MARGIN = 0.15  # of each lead's own standard deviation


def cautious_prices(_price: Array, forecast: Forecast, _holding_cost: Array) -> Array:
    """Return p̄ less the margin."""
    leads = np.arange(1, forecast.mean.shape[-1] + 1)
    deviation = np.sqrt(forecast.covariance[..., 0, :1])
    return np.asarray(forecast.mean - _MARGIN * deviation * leads**_GROWTH)


def _latest_quote(history: pd.Series, horizon: int) -> Forecast:
    """Expect no change: beside what a formula has fixed, a forecast drift is mostly noise."""
    return Forecast(np.full(horizon, history.iloc[-1]), spot_forecast(history, horizon).covariance)


def _lagged_prices(_price: Array, forecast: Forecast, _holding_cost: Array) -> Array:
    """Return p̄ less a margin on what the quotes so far have not fixed, so none for next month."""
    variances = np.einsum("...ll->...l", forecast.covariance)
    return np.asarray(
        forecast.mean - _LAGGED_MARGIN * np.sqrt(np.maximum(variances - variances[..., :1], 0))
    )


recommended = Policy("recommended", shrinkage_forecast, Rule("recommended", cautious_prices))


def on_quotes(policy: Policy, is_lagged: bool) -> Policy:
    """Return a policy with this one's parts, if it has any, as they are for quotes.

    `is_lagged` says that an order pays last month's average.
    """
    if policy.forecaster is shrinkage_forecast:
        policy = replace(policy, forecaster=_latest_quote if is_lagged else spot_forecast)
    if is_lagged and policy.full_rule is recommended.full_rule:
        policy = replace(policy, rule=replace(policy.full_rule, waiting_prices=_lagged_prices))
    return policy
