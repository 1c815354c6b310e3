"""Stop a sweep in which no cell has prices, before the last table and figure are removed."""

from pathlib import Path
from typing import Annotated

from pandas import DataFrame

from forwardbuy.files.integrity import write_atomically
from forwardbuy.replication.studies.sweep import refuse_empty_sweep
from forwardbuy.replication.tables.sweep import SWEEP_CELL
from forwardbuy.replication.workflow.script import main


def run(
    cells: Annotated[DataFrame, SWEEP_CELL],
    out_checked: Annotated[list[Path], "a note that the check passed"],
) -> None:
    refuse_empty_sweep(cells)
    write_atomically(out_checked[0], b"A cell of the last sweep has prices.\n")


if __name__ == "__main__":
    main(run)
