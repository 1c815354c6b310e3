"""Solve one QP for each month and lead, and find Golabi's critical prices."""

from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.prices import by_month
from forwardbuy.replication.experiment.parameters import WINDOWS, holding_cost_of
from forwardbuy.replication.experiment.solutions import golabi_outlooks, solve_windows
from forwardbuy.replication.tables.experiment import COVARIANCES, FORECASTS, PRICES, SOLUTIONS
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    config, prices = job.config, job.read("prices")
    cost = holding_cost_of(prices, config.holding_rate, config.holding_base, job.commodity.windows)
    tables = job.read("forecasts"), job.read("covariances")
    outlooks = {window: Outlook.from_tables(*tables, window) for window in WINDOWS}
    for_golabi = golabi_outlooks(outlooks, by_month(prices, "real"), config.golabi_window)
    return {"solutions": solve_windows(outlooks, cost, config.golabi_nesting, for_golabi)}


SCRIPT = Script(
    run,
    wildcards={
        "commodity": "its name in the config",
        "fit": "in_sample, real_time, tuning_only or rolling",
    },
    inputs={"prices": PRICES, "forecasts": FORECASTS, "covariances": COVARIANCES},
    outputs={"solutions": SOLUTIONS},
)

if __name__ == "__main__":
    SCRIPT.main()
