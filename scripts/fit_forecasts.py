"""Fit the autoregression, and forecast every month of both windows."""

from forwardbuy.model.prices import by_month
from forwardbuy.replication.experiment.diagnostics import fit_tables
from forwardbuy.replication.tables.experiment import (
    COEFFICIENTS,
    COVARIANCES,
    DIAGNOSTICS,
    FORECASTS,
    PRICES,
)
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    prices, config = by_month(job.read("prices"), "real"), job.config
    return fit_tables(
        prices, job.commodity.windows, job.wildcards["fit"], config.forecast, config.horizon
    )


SCRIPT = Script(
    run,
    wildcards={
        "commodity": "its name in the config",
        "fit": "in_sample, real_time, tuning_only or rolling",
    },
    inputs={"prices": PRICES},
    outputs={
        "coefficients": COEFFICIENTS,
        "diagnostics": DIAGNOSTICS,
        "forecasts": FORECASTS,
        "covariances": COVARIANCES,
    },
)

if __name__ == "__main__":
    SCRIPT.main()
