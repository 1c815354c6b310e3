"""Run the paper's policy at other holding costs, and on the months after the evaluation window."""

from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.prices import by_month
from forwardbuy.replication.analysis.robustness import (
    after_publication,
    base_prices,
    break_even_table,
    holding_table,
    unbroken_prices,
)
from forwardbuy.replication.experiment.fits import configured_model
from forwardbuy.replication.experiment.inputs import demands_of
from forwardbuy.replication.experiment.parameters import RiskWeights, holding_cost_of
from forwardbuy.replication.tables.evidence import AFTER_PUBLICATION, BREAK_EVEN, HOLDING
from forwardbuy.replication.tables.experiment import (
    COVARIANCES,
    DEMANDS,
    FORECASTS,
    POLICY_DEMANDS,
    PRICES,
    SERIES,
)
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    config, windows, prices = job.config, job.commodity.windows, job.read("prices")
    weights, means = RiskWeights.from_config(config), base_prices(prices, windows)
    outlooks = {fit: _outlook(job, fit) for fit in ("in_sample", "real_time")}
    holding = holding_table(outlooks, means, config.holding_rate, demands_of(job), weights)

    quotes, index = (by_month(job.read(name), "price") for name in ("quotes", "deflator"))
    real = unbroken_prices(quotes * job.commodity.scale, index, config.deflator.base_month, windows)
    cost = holding_cost_of(prices, config.holding_rate, config.holding_base, windows)
    model = configured_model(config.forecast)
    return {
        "holding": holding,
        "break_even": break_even_table(holding, means),
        "after_publication": after_publication(real, windows, model, config.horizon, cost, weights),
    }


def _outlook(job: Job, fit: str) -> Outlook:
    forecasts, covariances = job.read(f"{fit}_forecasts"), job.read(f"{fit}_covariances")
    return Outlook.from_tables(forecasts, covariances, "evaluation")


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config"},
    inputs={
        "quotes": SERIES,
        "deflator": SERIES,
        "prices": PRICES,
        "in_sample_forecasts": FORECASTS,
        "in_sample_covariances": COVARIANCES,
        "real_time_forecasts": FORECASTS,
        "real_time_covariances": COVARIANCES,
        "demands": DEMANDS,
        "own_demands": POLICY_DEMANDS,
    },
    outputs={"holding": HOLDING, "break_even": BREAK_EVEN, "after_publication": AFTER_PUBLICATION},
)

if __name__ == "__main__":
    SCRIPT.main()
