"""Compare monthly averages with month-end quotes."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.loading import load_extra_policies
from forwardbuy.replication.studies.panel import run_month_ends
from forwardbuy.replication.studies.trials import Trial
from forwardbuy.replication.tables.studies import MONTH_ENDS, STUDY_SERIES
from forwardbuy.replication.workflow.script import Config, Tables, main, writes


@writes(ratios=MONTH_ENDS)
def run(series: Annotated[DataFrame, STUDY_SERIES], config: Config) -> Tables:
    trial = Trial.from_config(config, load_extra_policies(config.extra_policies))
    return {"ratios": run_month_ends(series, trial, config.studies.design[0])}


if __name__ == "__main__":
    main(run)
