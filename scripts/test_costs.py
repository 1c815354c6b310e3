"""Test the policies' total costs for normality and for differences."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.analysis.significance import significance_tables
from forwardbuy.replication.tables.experiment import (
    ANOVA,
    COMPARISONS,
    COSTS,
    NORMALITY,
    RISK_WEIGHTS,
)
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(normality=NORMALITY, anova=ANOVA, comparisons=COMPARISONS)
def run(
    commodity: CommodityName,
    costs: Annotated[DataFrame, COSTS],
    weights: Annotated[DataFrame, RISK_WEIGHTS],
    config: Config,
) -> Tables:
    return significance_tables(costs, weights, config.demand_draws == "shared")


if __name__ == "__main__":
    main(run)
