"""Run the evaluation window under the in-sample and the real-time fit."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.evidence.savings import compare_fits
from forwardbuy.replication.experiment.demand import demands_from
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.tables.experiment import (
    DEMANDS,
    EXTRA_SOLUTIONS,
    FITS,
    POLICY_DEMANDS,
    SOLUTIONS,
)
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(fits=FITS)
def run(
    commodity: CommodityName,
    in_sample: Annotated[DataFrame, SOLUTIONS],
    real_time: Annotated[DataFrame, SOLUTIONS],
    extra: Annotated[DataFrame | None, EXTRA_SOLUTIONS],
    demands: Annotated[DataFrame, DEMANDS],
    own_demands: Annotated[DataFrame | None, POLICY_DEMANDS],
    config: Config,
) -> Tables:
    solutions = {"in_sample": in_sample, "real_time": real_time}
    weights = RiskWeights.from_config(config)
    return {"fits": compare_fits(solutions, demands_from(demands, own_demands), weights, extra)}


if __name__ == "__main__":
    main(run)
