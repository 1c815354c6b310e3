"""Measure cost against price risk."""

from forwardbuy.model.prices import by_month, monthly_holding
from forwardbuy.replication.experiment.fits import configured_model, window_months
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.studies.price_risk import Frontier, run_price_risk
from forwardbuy.replication.studies.trials import DEMAND, LEVEL
from forwardbuy.replication.tables.experiment import PRICES
from forwardbuy.replication.tables.studies import PRICE_RISK
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    config, prices = job.config, by_month(job.read("prices"), "real")
    frontier = Frontier(
        configured_model(config.forecast),
        config.horizon,
        monthly_holding(LEVEL, config.holding_rate),
        RiskWeights(config.risk_weights, dict(config.published_risk_weights), DEMAND),
    )
    months = window_months(job.commodity.windows, "evaluation")
    return {"risks": run_price_risk(prices, months, frontier, config.studies.paths, config.seed)}


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config"},
    inputs={"prices": PRICES},
    outputs={"risks": PRICE_RISK},
)

if __name__ == "__main__":
    SCRIPT.main()
