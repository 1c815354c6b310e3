"""Draw the demand paths: one set for all policies, or one for each."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.arrays import stacked
from forwardbuy.model.names import BASELINE
from forwardbuy.replication.experiment.demand import DemandDraws, demand_table
from forwardbuy.replication.experiment.fits import window_months
from forwardbuy.replication.experiment.parameters import WINDOWS
from forwardbuy.replication.experiment.solutions import rules_of
from forwardbuy.replication.tables.experiment import DEMANDS, EXTRA_SOLUTIONS, POLICY_DEMANDS
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(
    own_tuning=POLICY_DEMANDS, own_evaluation=POLICY_DEMANDS, tuning=DEMANDS, evaluation=DEMANDS
)
def run(
    commodity: CommodityName, extra: Annotated[DataFrame | None, EXTRA_SOLUTIONS], config: Config
) -> Tables:
    policies, tables = rules_of(extra), {}
    replicates = range(min(config.replicates, config.csv_replicates))
    for window in WINDOWS:
        months = window_months(config.commodities[commodity].windows, window)
        draws = DemandDraws.from_config(config, commodity, window, len(months))
        drawn = {
            name: demand_table(demands, months)
            for name, demands in draws.of_each(policies, replicates).items()
        }
        tables[window] = drawn.pop(BASELINE)
        if drawn:
            tables[f"own_{window}"] = stacked(drawn, "policy")
    return tables


if __name__ == "__main__":
    main(run)
