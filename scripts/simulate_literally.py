"""Run one risk weight over one window, solving IM(i,j) and SM(i,j) for every replicate."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.forecasts import Outlook
from forwardbuy.replication.experiment.demand import demands_from
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.window import Experiment, literal_part
from forwardbuy.replication.tables.experiment import (
    COVARIANCES,
    DEMANDS,
    EXTRA_SOLUTIONS,
    FORECASTS,
    PART_COSTS,
    PART_DIFFERENCES,
    PART_LEDGER,
    POLICY_DEMANDS,
    SOLUTIONS,
)
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import (
    CommodityName,
    Config,
    Tables,
    WindowName,
    main,
    writes,
)


@writes(costs=PART_COSTS, ledger=PART_LEDGER, differences=PART_DIFFERENCES)
def run(
    commodity: CommodityName,
    window: WindowName,
    weight: Annotated[str, "the risk weight k"],
    solutions: Annotated[DataFrame, SOLUTIONS],
    forecasts: Annotated[DataFrame, FORECASTS],
    covariances: Annotated[DataFrame, COVARIANCES],
    extra: Annotated[DataFrame | None, EXTRA_SOLUTIONS],
    demands: Annotated[DataFrame, DEMANDS],
    own_demands: Annotated[DataFrame | None, POLICY_DEMANDS],
    config: Config,
    job: Job,
) -> Tables:
    weights = RiskWeights.from_config(config)
    return literal_part(
        Experiment.from_solutions(solutions, window, weights, extra),
        Outlook.from_tables(forecasts, covariances, window),
        demands_from(demands, own_demands),
        weights,
        float(weight),
        config.ledger_replicates,
        solves=not job.is_audit,
    )


if __name__ == "__main__":
    main(run)
