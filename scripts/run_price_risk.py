"""Measure cost against price risk."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.prices import by_month, monthly_holding
from forwardbuy.replication.experiment.fits import configured_model, window_months
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.studies.price_risk import Frontier, run_price_risk
from forwardbuy.replication.studies.trials import DEMAND, LEVEL
from forwardbuy.replication.tables.experiment import PRICES
from forwardbuy.replication.tables.studies import PRICE_RISK
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(risks=PRICE_RISK)
def run(commodity: CommodityName, prices: Annotated[DataFrame, PRICES], config: Config) -> Tables:
    real = by_month(prices, "real")
    frontier = Frontier(
        configured_model(config.forecast),
        config.horizon,
        monthly_holding(LEVEL, config.holding_rate),
        RiskWeights(config.risk_weights, dict(config.published_risk_weights), DEMAND),
    )
    months = window_months(config.commodities[commodity].windows, "evaluation")
    return {"risks": run_price_risk(real, months, frontier, config.studies.paths, config.seed)}


if __name__ == "__main__":
    main(run)
