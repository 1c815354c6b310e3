"""Run the forecasters and decision rules of the user's policies, in real time."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.experiment.extra_policies import extra_policy_tables
from forwardbuy.replication.tables.experiment import (
    EXTRA_COVARIANCES,
    EXTRA_FORECASTS,
    EXTRA_SOLUTIONS,
    PRICES,
)
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(forecasts=EXTRA_FORECASTS, covariances=EXTRA_COVARIANCES, solutions=EXTRA_SOLUTIONS)
def run(commodity: CommodityName, prices: Annotated[DataFrame, PRICES], config: Config) -> Tables:
    return extra_policy_tables(prices, commodity, config)


if __name__ == "__main__":
    main(run)
