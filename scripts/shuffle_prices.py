"""Run the paper's procedure on paths that have the real monthly changes in a random order."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.evidence.placebo import placebo_table
from forwardbuy.replication.experiment.demand import demands_from
from forwardbuy.replication.tables.evidence import PLACEBO
from forwardbuy.replication.tables.experiment import DEMANDS, POLICY_DEMANDS, PRICES
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(placebo=PLACEBO)
def run(
    commodity: CommodityName,
    prices: Annotated[DataFrame, PRICES],
    demands: Annotated[DataFrame, DEMANDS],
    own_demands: Annotated[DataFrame | None, POLICY_DEMANDS],
    config: Config,
) -> Tables:
    paths = demands_from(demands, own_demands)
    return {"placebo": placebo_table(prices, paths, commodity, config)}


if __name__ == "__main__":
    main(run)
