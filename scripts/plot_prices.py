"""Draw Figure 4 or 9: nominal and real prices."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.figures.price_history import draw_prices, price_numbers
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.tables.experiment import PRICES
from forwardbuy.replication.tables.paper_figures import PRICE_HISTORY
from forwardbuy.replication.workflow.script import (
    CommodityName,
    Config,
    FigureFiles,
    Tables,
    main,
    writes,
)


@writes(numbers=PRICE_HISTORY)
def run(
    commodity: CommodityName,
    prices: Annotated[DataFrame, PRICES],
    out_figure: FigureFiles,
    config: Config,
) -> Tables:
    settings, base_month = config.commodities[commodity], config.deflator.base_month
    numbers = price_numbers(prices, settings.windows)
    save_figure(out_figure, config, draw_prices, numbers, settings.label, settings.unit, base_month)
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
