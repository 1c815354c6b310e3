"""Run the experiment on one commodity, under one combination of a sweep's values."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.studies.sweep import cell_prices, summaries
from forwardbuy.replication.tables.experiment import SERIES
from forwardbuy.replication.tables.sweep import SWEEP_CELL
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(summary=SWEEP_CELL)
def run(
    commodity: CommodityName,
    cell: Annotated[str, "its name, which the table repeats"],
    quotes: Annotated[DataFrame, SERIES],
    deflator: Annotated[DataFrame, SERIES],
    config: Config,
) -> Tables:
    prices = cell_prices(quotes, deflator, commodity, config)
    if prices is None:
        return {"summary": DataFrame(columns=list(SWEEP_CELL.columns))}
    return {"summary": summaries(prices, commodity, config).assign(commodity=commodity, cell=cell)}


if __name__ == "__main__":
    main(run)
