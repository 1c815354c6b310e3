"""Measure cost against price risk."""

from forwardbuy.forecast.autoregression import Autoregression
from forwardbuy.forecast.fits import window_months
from forwardbuy.policy.weights import RiskWeights
from forwardbuy.prices.holding import monthly_holding
from forwardbuy.prices.months import by_month
from forwardbuy.studies.price_risk import Frontier, run_price_risk
from forwardbuy.studies.trials import DEMAND, LEVEL
from forwardbuy.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    config, prices = job.config, by_month(job.read("prices"), "real")
    frontier = Frontier(
        Autoregression.from_config(config.forecast),
        config.horizon,
        monthly_holding(LEVEL, config.holding_rate),
        RiskWeights(config.risk_weights, dict(config.published_risk_weights), DEMAND),
    )
    months = window_months(job.commodity.windows, "evaluation")
    return {"risks": run_price_risk(prices, months, frontier, config.studies.paths, config.seed)}
