"""Fit the autoregression, and forecast every month of both windows."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.prices import by_month
from forwardbuy.replication.experiment.diagnostics import fit_tables
from forwardbuy.replication.tables.experiment import (
    COEFFICIENTS,
    COVARIANCES,
    DIAGNOSTICS,
    FORECASTS,
    PRICES,
)
from forwardbuy.replication.workflow.script import (
    CommodityName,
    Config,
    FitName,
    Tables,
    main,
    writes,
)


@writes(
    coefficients=COEFFICIENTS, diagnostics=DIAGNOSTICS, forecasts=FORECASTS, covariances=COVARIANCES
)
def run(
    commodity: CommodityName,
    fit: FitName,
    prices: Annotated[DataFrame, PRICES],
    config: Config,
) -> Tables:
    windows = config.commodities[commodity].windows
    return fit_tables(by_month(prices, "real"), windows, fit, config.forecast, config.horizon)


if __name__ == "__main__":
    main(run)
