"""The config's `extra_policies`: loaded, given the config's model, and solved in real time."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.loading import load_extra_policies
from forwardbuy.model.catalogue import Policy, as_configured
from forwardbuy.model.prices import by_month
from forwardbuy.replication.experiment.fits import configured_model, window_months
from forwardbuy.replication.experiment.later_years import LATER, LaterYears
from forwardbuy.replication.experiment.parameters import WINDOWS, holding_cost_of
from forwardbuy.replication.experiment.solutions import policy_tables

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings


def _configured_policies(config: Settings) -> list[Policy]:
    model = configured_model(config.forecast)
    return [
        as_configured(policy, model, config.golabi_nesting, config.golabi_window)
        for policy in load_extra_policies(config.extra_policies)
    ]


def extra_policy_tables(
    prices: pd.DataFrame, commodity: str, config: Settings
) -> dict[str, pd.DataFrame]:
    """Return the extra policies' `forecasts`, `covariances` and `solutions` on one commodity."""
    windows = config.commodities[commodity].windows
    cost = holding_cost_of(prices, config.holding_rate, config.holding_base, windows)
    months = {window: window_months(windows, window) for window in WINDOWS}
    history = by_month(prices, "real").rename(commodity)
    return policy_tables(_configured_policies(config), history, months, config.horizon, cost)


def later_solutions(
    prices: pd.DataFrame, later: LaterYears, commodity: str, config: Settings
) -> pd.DataFrame:
    """Return the extra policies' solutions in the later years, with the h of the study's prices."""
    windows = config.commodities[commodity].windows
    cost = holding_cost_of(prices, config.holding_rate, config.holding_base, windows)
    policies, months = _configured_policies(config), {LATER: later.months}
    tables = policy_tables(policies, later.prices, months, config.horizon, cost)
    return tables["solutions"].drop(columns="window")
