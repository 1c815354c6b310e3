"""Fit the autoregression, and forecast every month of both windows."""

from forwardbuy.prices.months import by_month
from forwardbuy.replication.experiment.diagnostics import fit_tables
from forwardbuy.replication.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    prices, config = by_month(job.read("prices"), "real"), job.config
    return fit_tables(
        prices, job.commodity.windows, job.wildcards["fit"], config.forecast, config.horizon
    )
