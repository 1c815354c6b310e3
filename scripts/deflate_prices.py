"""Turn nominal prices into real ones."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.prices import by_month, real_price_table
from forwardbuy.replication.tables.experiment import PRICES, SERIES
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(prices=PRICES)
def run(
    commodity: CommodityName,
    quotes: Annotated[DataFrame, SERIES],
    deflator: Annotated[DataFrame, SERIES],
    config: Config,
) -> Tables:
    settings = config.commodities[commodity]
    prices = real_price_table(
        by_month(quotes, "price"),
        by_month(deflator, "price"),
        config.deflator.base_month,
        settings.scale,
        settings.windows.history_start,
        settings.windows.evaluation[1],
    )
    return {"prices": prices}


if __name__ == "__main__":
    main(run)
