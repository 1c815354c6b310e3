"""Run the paper's procedure on daily random walks that are averaged by the month."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.evidence.placebo import averaged_walk, placebo_table
from forwardbuy.replication.experiment.demand import demands_from
from forwardbuy.replication.tables.evidence import WALKS
from forwardbuy.replication.tables.experiment import DEMANDS, POLICY_DEMANDS, PRICES
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(walks=WALKS)
def run(
    commodity: CommodityName,
    prices: Annotated[DataFrame, PRICES],
    demands: Annotated[DataFrame, DEMANDS],
    own_demands: Annotated[DataFrame | None, POLICY_DEMANDS],
    config: Config,
) -> Tables:
    paths = demands_from(demands, own_demands)
    return {"walks": placebo_table(prices, paths, commodity, config, averaged_walk)}


if __name__ == "__main__":
    main(run)
