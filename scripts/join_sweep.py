"""Join a sweep's cells into one table, with a column for each swept key."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.studies.sweep import (
    joined_cells,
    warn_of_empty_cells,
    warn_of_idle_keys,
)
from forwardbuy.replication.tables.sweep import SWEEP, SWEEP_CELL
from forwardbuy.replication.workflow.script import Config, Tables, main, writes


@writes(sweep=SWEEP)
def run(cells: Annotated[DataFrame, SWEEP_CELL], config: Config) -> Tables:
    table = joined_cells(cells, config)
    warn_of_empty_cells(cells, config)
    warn_of_idle_keys(table, config)
    return {"sweep": table.drop(columns="is_fixed")}


if __name__ == "__main__":
    main(run)
