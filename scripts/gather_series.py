"""Gather and deflate the series of the studies."""

from pathlib import Path
from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.prices import by_month
from forwardbuy.replication.fetching.options import fetch_options
from forwardbuy.replication.studies.series import gather_series
from forwardbuy.replication.tables.experiment import SERIES
from forwardbuy.replication.tables.studies import DAILY_QUOTES, STUDY_INPUTS, STUDY_SERIES
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import ByCommodity, Config, Tables, main, writes


@writes(series=STUDY_SERIES, daily=DAILY_QUOTES, inputs=STUDY_INPUTS)
def run(
    quotes: Annotated[ByCommodity, SERIES],
    deflator: Annotated[DataFrame, SERIES],
    fuels: Annotated[list[Path], "the fuels' prices, as data/snapshot/fuels/"],
    config: Config,
    job: Job,
) -> Tables:
    return gather_series(
        {name: by_month(table, "price") for name, table in quotes.items()},
        by_month(deflator, "price"),
        fuels,
        config.studies,
        config.deflator.base_month,
        fetch_options(config, job.folder),
    )


if __name__ == "__main__":
    main(run)
