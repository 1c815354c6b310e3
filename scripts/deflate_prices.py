"""Turn nominal prices into real ones."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.experiment.prices import study_prices
from forwardbuy.replication.tables.experiment import PRICES, SERIES
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(prices=PRICES)
def run(
    commodity: CommodityName,
    quotes: Annotated[DataFrame, SERIES],
    deflator: Annotated[DataFrame, SERIES],
    config: Config,
) -> Tables:
    return {"prices": study_prices(quotes, deflator, commodity, config)}


if __name__ == "__main__":
    main(run)
