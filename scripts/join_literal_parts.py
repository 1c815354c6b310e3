"""Join the literal engine's parts into the tables that the fast engine writes."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.analysis.summary import summarise
from forwardbuy.replication.experiment.window import join_parts
from forwardbuy.replication.tables.experiment import (
    COSTS,
    DIFFERENCES,
    LEDGER,
    PART_COSTS,
    PART_DIFFERENCES,
    PART_LEDGER,
    SUMMARY,
)
from forwardbuy.replication.workflow.script import CommodityName, Tables, WindowName, main, writes


@writes(costs=COSTS, ledger=LEDGER, summary=SUMMARY, differences=DIFFERENCES)
def run(
    commodity: CommodityName,
    window: WindowName,
    costs: Annotated[DataFrame, PART_COSTS],
    ledger: Annotated[DataFrame, PART_LEDGER],
    differences: Annotated[DataFrame, PART_DIFFERENCES],
) -> Tables:
    all_costs = join_parts(costs)
    return {
        "costs": all_costs,
        "ledger": join_parts(ledger),
        "summary": summarise(all_costs),
        "differences": join_parts(differences),
    }


if __name__ == "__main__":
    main(run)
