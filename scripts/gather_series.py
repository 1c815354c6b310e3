"""Gather and deflate the series of the studies."""

from forwardbuy.prices.months import by_month
from forwardbuy.replication.config.resolving import fetch_options
from forwardbuy.replication.studies.series import gather_series
from forwardbuy.replication.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    quotes = {name: by_month(table, "price") for name, table in job.by_commodity("quotes").items()}
    index, config = by_month(job.read("deflator"), "price"), job.config
    terms = config.studies, config.deflator.base_month, fetch_options(config)
    return gather_series(quotes, index, job.files("fuels"), *terms)
