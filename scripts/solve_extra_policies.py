"""Run the forecasters and rules of the user's policies, in real time."""

from forwardbuy.loading import load_extra_policies
from forwardbuy.model.catalogue import as_configured
from forwardbuy.model.prices import by_month
from forwardbuy.replication.experiment.fits import configured_model, window_months
from forwardbuy.replication.experiment.parameters import WINDOWS, holding_cost_of
from forwardbuy.replication.experiment.solutions import policy_tables
from forwardbuy.replication.tables.experiment import (
    EXTRA_COVARIANCES,
    EXTRA_FORECASTS,
    EXTRA_SOLUTIONS,
    PRICES,
)
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    config, prices = job.config, job.read("prices")
    cost = holding_cost_of(prices, config.holding_rate, config.holding_base, job.commodity.windows)
    model = configured_model(config.forecast)
    policies = [
        as_configured(policy, model, config.golabi_nesting, config.golabi_window)
        for policy in load_extra_policies(config.extra_policies)
    ]
    windows = {window: window_months(job.commodity.windows, window) for window in WINDOWS}
    return policy_tables(policies, by_month(prices, "real"), windows, config.horizon, cost)


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config"},
    inputs={"prices": PRICES},
    outputs={
        "forecasts": EXTRA_FORECASTS,
        "covariances": EXTRA_COVARIANCES,
        "solutions": EXTRA_SOLUTIONS,
    },
)

if __name__ == "__main__":
    SCRIPT.main()
