"""Run every policy over one window, for more replicates than CSV suits."""

from pathlib import Path
from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.analysis.summary import summarise
from forwardbuy.replication.experiment.demand import DemandDraws
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.window import Experiment, chunked_runs
from forwardbuy.replication.tables.experiment import EXTRA_SOLUTIONS, SOLUTIONS, SUMMARY
from forwardbuy.replication.tables.reader import writing_parts
from forwardbuy.replication.workflow.script import (
    CommodityName,
    Config,
    Tables,
    WindowName,
    main,
    writes,
)


@writes(summary=SUMMARY)
def run(
    commodity: CommodityName,
    window: WindowName,
    solutions: Annotated[DataFrame, SOLUTIONS],
    extra: Annotated[DataFrame | None, EXTRA_SOLUTIONS],
    out_costs: Annotated[list[Path], "all replicates' costs, as Parquet"],
    config: Config,
) -> Tables:
    weights = RiskWeights.from_config(config)
    experiment = Experiment.from_solutions(solutions, window, weights, extra)
    draws = DemandDraws.from_config(config, commodity, window, len(experiment.months))
    runs = chunked_runs(experiment, draws.of, config.replicates, config.chunk_size)
    parts = (run.costs for run in runs)
    return {"summary": summarise(writing_parts(parts, out_costs[0]))}


if __name__ == "__main__":
    main(run)
