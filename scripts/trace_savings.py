"""Split the revised policy's gain over the original, and follow each policy's saving by month."""

from dataclasses import replace
from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.arrays import stacked
from forwardbuy.replication.evidence.savings import split_gap, timeline
from forwardbuy.replication.experiment.demand import demand_array
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.window import Experiment
from forwardbuy.replication.tables.experiment import DEMANDS, REALLOCATION, SOLUTIONS, TIMELINE
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(reallocation=REALLOCATION, timeline=TIMELINE)
def run(
    commodity: CommodityName,
    in_sample: Annotated[DataFrame, SOLUTIONS],
    real_time: Annotated[DataFrame, SOLUTIONS],
    demands: Annotated[DataFrame, DEMANDS],
    config: Config,
) -> Tables:
    paths, weights = demand_array(demands), RiskWeights.from_config(config)
    crossed = replace(weights, grid=list(weights.published.values()))
    gaps, timelines = {}, {}
    for fit, solutions in (("in_sample", in_sample), ("real_time", real_time)):
        experiment = Experiment.from_solutions(solutions, "evaluation", crossed)
        gaps[fit] = split_gap(experiment, paths, weights.published)
        timelines[fit] = timeline(experiment, paths, weights.published)
    return {"reallocation": stacked(gaps, "fit"), "timeline": stacked(timelines, "fit")}


if __name__ == "__main__":
    main(run)
