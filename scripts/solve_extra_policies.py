"""Run the forecasters and decision rules of the user's policies, in real time."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.loading import load_extra_policies
from forwardbuy.model.catalogue import as_configured
from forwardbuy.model.prices import by_month
from forwardbuy.replication.experiment.fits import configured_model, window_months
from forwardbuy.replication.experiment.parameters import WINDOWS, holding_cost_of
from forwardbuy.replication.experiment.solutions import policy_tables
from forwardbuy.replication.tables.experiment import (
    EXTRA_COVARIANCES,
    EXTRA_FORECASTS,
    EXTRA_SOLUTIONS,
    PRICES,
)
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(forecasts=EXTRA_FORECASTS, covariances=EXTRA_COVARIANCES, solutions=EXTRA_SOLUTIONS)
def run(commodity: CommodityName, prices: Annotated[DataFrame, PRICES], config: Config) -> Tables:
    windows = config.commodities[commodity].windows
    cost = holding_cost_of(prices, config.holding_rate, config.holding_base, windows)
    model = configured_model(config.forecast)
    policies = [
        as_configured(policy, model, config.golabi_nesting, config.golabi_window)
        for policy in load_extra_policies(config.extra_policies)
    ]
    months = {window: window_months(windows, window) for window in WINDOWS}
    return policy_tables(policies, by_month(prices, "real"), months, config.horizon, cost)


if __name__ == "__main__":
    main(run)
