"""Solve one QP for each month and lead, and find Golabi's critical prices."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.prices import by_month
from forwardbuy.replication.experiment.parameters import WINDOWS, holding_cost_of
from forwardbuy.replication.experiment.solutions import golabi_outlooks, solve_windows
from forwardbuy.replication.tables.experiment import COVARIANCES, FORECASTS, PRICES, SOLUTIONS
from forwardbuy.replication.workflow.script import (
    CommodityName,
    Config,
    FitName,
    Tables,
    main,
    writes,
)


@writes(solutions=SOLUTIONS)
def run(
    commodity: CommodityName,
    fit: FitName,
    prices: Annotated[DataFrame, PRICES],
    forecasts: Annotated[DataFrame, FORECASTS],
    covariances: Annotated[DataFrame, COVARIANCES],
    config: Config,
) -> Tables:
    windows = config.commodities[commodity].windows
    cost = holding_cost_of(prices, config.holding_rate, config.holding_base, windows)
    outlooks = {window: Outlook.from_tables(forecasts, covariances, window) for window in WINDOWS}
    for_golabi = golabi_outlooks(outlooks, by_month(prices, "real"), config.golabi_window)
    return {"solutions": solve_windows(outlooks, cost, config.golabi_nesting, for_golabi)}


if __name__ == "__main__":
    main(run)
