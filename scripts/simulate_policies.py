"""Run every policy and risk weight over one window."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.analysis.summary import summarise
from forwardbuy.replication.experiment.demand import demands_from
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.window import Experiment
from forwardbuy.replication.tables.experiment import (
    COSTS,
    DEMANDS,
    EXTRA_SOLUTIONS,
    LEDGER,
    POLICY_DEMANDS,
    SOLUTIONS,
    SUMMARY,
)
from forwardbuy.replication.workflow.script import (
    CommodityName,
    Config,
    Tables,
    WindowName,
    main,
    writes,
)


@writes(costs=COSTS, ledger=LEDGER, summary=SUMMARY)
def run(
    commodity: CommodityName,
    window: WindowName,
    solutions: Annotated[DataFrame, SOLUTIONS],
    extra: Annotated[DataFrame | None, EXTRA_SOLUTIONS],
    demands: Annotated[DataFrame, DEMANDS],
    own_demands: Annotated[DataFrame | None, POLICY_DEMANDS],
    config: Config,
) -> Tables:
    weights = RiskWeights.from_config(config)
    experiment = Experiment.from_solutions(solutions, window, weights, extra)
    paths = demands_from(demands, own_demands)
    costs = experiment.costs(paths)
    ledger = experiment.ledger(paths, config.ledger_replicates)
    return {"costs": costs, "ledger": ledger, "summary": summarise(costs)}


if __name__ == "__main__":
    main(run)
