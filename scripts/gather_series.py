"""Gather and deflate the series of the studies."""

from forwardbuy.model.prices import by_month
from forwardbuy.replication.fetching.options import fetch_options
from forwardbuy.replication.studies.series import gather_series
from forwardbuy.replication.tables.experiment import SERIES
from forwardbuy.replication.tables.studies import DAILY_QUOTES, STUDY_INPUTS, STUDY_SERIES
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    quotes = {name: by_month(table, "price") for name, table in job.by_commodity("quotes").items()}
    index, config = by_month(job.read("deflator"), "price"), job.config
    terms = config.studies, config.deflator.base_month, fetch_options(config, job.folder)
    return gather_series(quotes, index, job.files("fuels"), *terms)


SCRIPT = Script(
    run,
    inputs={
        "quotes": SERIES,
        "deflator": SERIES,
        "fuels": "the fuels' prices, as data/snapshot/fuels/",
    },
    outputs={"series": STUDY_SERIES, "daily": DAILY_QUOTES, "inputs": STUDY_INPUTS},
)

if __name__ == "__main__":
    SCRIPT.main()
