"""Draw one commodity's five figures, which are Figures 4 to 8 or 9 to 13."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.figures.policy_costs import cost_comparison, cost_histograms
from forwardbuy.replication.figures.price_history import price_history
from forwardbuy.replication.figures.risk_weights import weight_variance
from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.tables.experiment import (
    COSTS,
    NORMALITY,
    PRICES,
    RISK_WEIGHTS,
    SUMMARY,
)
from forwardbuy.replication.workflow.script import CommodityName, Config, FigureFiles, main


def run(
    commodity: CommodityName,
    prices: Annotated[DataFrame, PRICES],
    summary: Annotated[DataFrame, SUMMARY],
    costs: Annotated[DataFrame, COSTS],
    weights: Annotated[DataFrame, RISK_WEIGHTS],
    normality: Annotated[DataFrame, NORMALITY],
    out_prices: FigureFiles,
    out_costs: FigureFiles,
    out_histograms: FigureFiles,
    out_weight_variance: FigureFiles,
    config: Config,
) -> None:
    settings, base_month = config.commodities[commodity], config.deflator.base_month
    label, unit = settings.label, settings.unit
    save(price_history(prices, label, unit, settings.windows, base_month), out_prices)
    save(cost_comparison(summary, weights, unit), out_costs)
    save(cost_histograms(costs, weights, normality, unit), out_histograms)
    save(weight_variance(summary, weights, unit), out_weight_variance)


if __name__ == "__main__":
    main(run)
