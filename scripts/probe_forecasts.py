"""Run the experiment on other forecasts, and at the limits of the revised policy."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.forecasts import Outlook
from forwardbuy.replication.evidence.probes import probe_forecasts
from forwardbuy.replication.evidence.seeds import Repetition
from forwardbuy.replication.experiment.demand import demand_array
from forwardbuy.replication.experiment.parameters import WINDOWS
from forwardbuy.replication.tables.evidence import LIMITS, PROBES
from forwardbuy.replication.tables.experiment import COVARIANCES, DEMANDS, FORECASTS, SOLUTIONS
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(probes=PROBES, limits=LIMITS)
def run(
    commodity: CommodityName,
    solutions: Annotated[DataFrame, SOLUTIONS],
    forecasts: Annotated[DataFrame, FORECASTS],
    covariances: Annotated[DataFrame, COVARIANCES],
    demands: Annotated[DataFrame, DEMANDS],
    config: Config,
) -> Tables:
    return probe_forecasts(
        {window: Outlook.from_tables(forecasts, covariances, window) for window in WINDOWS},
        solutions,
        demand_array(demands),
        Repetition.from_config(config),
        commodity,
        config.golabi_nesting,
        config.golabi_window,
    )


if __name__ == "__main__":
    main(run)
