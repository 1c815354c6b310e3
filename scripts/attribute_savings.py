"""Split each policy's saving into carry and timing, and score the forecast behind it."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.evidence.attribution import (
    attribution_tables,
    evaluation_case,
    later_cases,
)
from forwardbuy.replication.experiment.demand import demands_from
from forwardbuy.replication.experiment.later_years import LaterYears
from forwardbuy.replication.tables.attribution import ACCURACY, ATTRIBUTION, BUILD_UP
from forwardbuy.replication.tables.experiment import (
    DEMANDS,
    EXTRA_LATER_SOLUTIONS,
    EXTRA_SOLUTIONS,
    FORECASTS,
    POLICY_DEMANDS,
    SERIES,
    SOLUTIONS,
)
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(attribution=ATTRIBUTION, build_up=BUILD_UP, accuracy=ACCURACY)
def run(
    commodity: CommodityName,
    quotes: Annotated[DataFrame, SERIES],
    deflator: Annotated[DataFrame, SERIES],
    in_sample: Annotated[DataFrame, SOLUTIONS],
    in_sample_forecasts: Annotated[DataFrame, FORECASTS],
    real_time: Annotated[DataFrame, SOLUTIONS],
    real_time_forecasts: Annotated[DataFrame, FORECASTS],
    extra: Annotated[DataFrame | None, EXTRA_SOLUTIONS],
    extra_later: Annotated[DataFrame | None, EXTRA_LATER_SOLUTIONS],
    demands: Annotated[DataFrame, DEMANDS],
    own_demands: Annotated[DataFrame | None, POLICY_DEMANDS],
    config: Config,
) -> Tables:
    paths = demands_from(demands, own_demands)
    # The extra policies see only the past, so they have no rows in sample.
    cases = [
        evaluation_case("in_sample", in_sample, in_sample_forecasts, None, paths, config),
        evaluation_case("real_time", real_time, real_time_forecasts, extra, paths, config),
    ]
    later = LaterYears.from_sources(quotes, deflator, commodity, config)
    cases += later_cases(later, extra_later, cases[0].experiment.holding_cost, config)
    return attribution_tables(cases)


if __name__ == "__main__":
    main(run)
