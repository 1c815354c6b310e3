"""Write a small result table as LaTeX."""

from pathlib import Path
from typing import Annotated

from forwardbuy.files.integrity import write_atomically
from forwardbuy.replication.reports.latex import latex_table
from forwardbuy.replication.workflow.script import main


def run(
    result: Annotated[str, "the table's path under results/, without its ending"],
    table: Annotated[list[Path], "the table, as CSV"],
    out_latex: Annotated[list[Path], "the table, as LaTeX"],
) -> None:
    write_atomically(out_latex[0], latex_table(table[0]).encode())


if __name__ == "__main__":
    main(run)
