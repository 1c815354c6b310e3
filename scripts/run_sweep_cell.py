"""Run the experiment on one commodity, under one combination of a sweep's values."""

import warnings
from typing import Annotated

from pandas import DataFrame

from forwardbuy.errors import ForwardbuyError, ForwardbuyWarning
from forwardbuy.model.prices import by_month, real_price_table
from forwardbuy.replication.experiment.sweep import summaries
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
    settings = config.commodities[commodity]
    try:
        prices = real_price_table(
            by_month(quotes, "price"),
            by_month(deflator, "price"),
            config.deflator.base_month,
            settings.scale,
            settings.windows.history_start,
            settings.windows.evaluation[1],
        )
    except ForwardbuyError as error:
        if config.require_all_series:
            raise
        warnings.warn(f"A cell of {commodity} is left out. {error}", ForwardbuyWarning, 1)
        return {"summary": DataFrame(columns=list(SWEEP_CELL.columns))}
    return {"summary": summaries(prices, commodity, config).assign(commodity=commodity, cell=cell)}


if __name__ == "__main__":
    main(run)
