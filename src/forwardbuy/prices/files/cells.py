"""What the reader's stages hand one another: cells, sheets of them, and one series' columns."""

import datetime
from dataclasses import dataclass, field

from forwardbuy.errors import printable

Cell = str | float | datetime.date
"""A trimmed text (empty for a blank), a number, or a workbook's date."""


@dataclass
class Grid:
    """A sheet or a text file, with each row's number as its owner sees it."""

    rows: list[list[Cell]]
    numbers: list[int]
    sheet: str = ""
    delimiter: str = ""
    hidden: bool = False
    row_word: str = "row"


@dataclass
class Column:
    """One series as it stands in a file: parallel dates, values and row numbers, not yet parsed.

    `names` are the texts that head it, the best first; `context` is other text that describes it.
    """

    names: list[str]
    dates: list[Cell]
    values: list[Cell]
    numbers: list[int]
    context: str = ""
    sheet: str = ""
    delimiter: str = ""
    row_word: str = "row"
    decimal: str | None = None
    notices: list[str] = field(default_factory=list)

    @property
    def description(self) -> str:
        """Everything that the file says of the series."""
        return "; ".join(filter(None, [*self.names, self.context]))

    def place(self, position: int) -> str:
        """Name the row that holds an entry."""
        sheet = f" of sheet {quoted(self.sheet)}" if self.sheet else ""
        return f"{self.row_word} {self.numbers[position]}{sheet}"


def cell_text(cell: Cell) -> str:
    """Return a cell as its owner would type it."""
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def quoted(cell: Cell) -> str:
    """Return a cell for use in a message."""
    return f'"{printable(cell_text(cell))}"'
