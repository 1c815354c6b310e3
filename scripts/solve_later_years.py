"""Run the user's policies in real time on the months after the evaluation window."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.experiment.extra_policies import later_solutions
from forwardbuy.replication.experiment.later_years import LaterYears
from forwardbuy.replication.tables.experiment import EXTRA_LATER_SOLUTIONS, PRICES, SERIES
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(solutions=EXTRA_LATER_SOLUTIONS)
def run(
    commodity: CommodityName,
    quotes: Annotated[DataFrame, SERIES],
    deflator: Annotated[DataFrame, SERIES],
    prices: Annotated[DataFrame, PRICES],
    config: Config,
) -> Tables:
    later = LaterYears.from_sources(quotes, deflator, commodity, config)
    if later.months.empty:
        return {"solutions": DataFrame(columns=list(EXTRA_LATER_SOLUTIONS.columns))}
    return {"solutions": later_solutions(prices, later, commodity, config)}


if __name__ == "__main__":
    main(run)
