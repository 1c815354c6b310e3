"""The config's `extra_policies`: loaded, given the config's model, and solved in real time."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.loading import load_extra_policies
from forwardbuy.model.catalogue import as_configured
from forwardbuy.model.prices import by_month
from forwardbuy.replication.experiment.fits import configured_model, window_months
from forwardbuy.replication.experiment.parameters import WINDOWS, holding_cost_of
from forwardbuy.replication.experiment.solutions import policy_tables

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings


def extra_policy_tables(
    prices: pd.DataFrame, commodity: str, config: Settings
) -> dict[str, pd.DataFrame]:
    """Return the extra policies' `forecasts`, `covariances` and `solutions` on one commodity."""
    windows = config.commodities[commodity].windows
    cost = holding_cost_of(prices, config.holding_rate, config.holding_base, windows)
    model = configured_model(config.forecast)
    policies = [
        as_configured(policy, model, config.golabi_nesting, config.golabi_window)
        for policy in load_extra_policies(config.extra_policies)
    ]
    months = {window: window_months(windows, window) for window in WINDOWS}
    return policy_tables(policies, by_month(prices, "real"), months, config.horizon, cost)
