"""What the reader's stages hand one another: cells, sheets of them, and one series' columns."""

import datetime
from dataclasses import dataclass, field, replace

from forwardbuy.errors import ForwardbuyError, printable

Cell = str | float | datetime.date
"""A trimmed text (empty for a blank), a number, or a workbook's date."""


class UndatedError(ForwardbuyError):
    """A grid has no usable dates, for a reason that can be named."""


@dataclass
class Grid:
    """A sheet or a text file, with each row's number as its owner sees it."""

    rows: list[list[Cell]]
    numbers: list[int]
    sheet: str = ""
    delimiter: str = ""
    hidden: bool = False
    row_word: str = "row"
    merged: dict[int, list[range]] = field(default_factory=dict)
    """The runs of columns that are merged into one cell, by the number of their row."""
    counts_from_1904: bool = False


@dataclass
class Table:
    """The text columns and the columns of numbers beside one column of dates, by heading.

    `date_order` is set if only one order fits the dates of all its series together.
    """

    labels: dict[str, list[str]] = field(default_factory=dict)
    amounts: dict[str, list[Cell]] = field(default_factory=dict)
    date_order: str | None = None


@dataclass
class Column:
    """One series as it stands in a file: parallel dates, values and row numbers, not yet parsed.

    `names` are the texts that head it, the best first; `context` is other text that describes it.
    In a grid, it is the entries at `positions` of the column `heading` of a `table`.
    `date_headings` are those of the table's columns of dates, starting with the one that was taken.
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
    table: Table = field(default_factory=Table, repr=False, compare=False)
    heading: str = ""
    positions: list[int] = field(default_factory=list)
    date_headings: list[str] = field(default_factory=list)

    def rows(self, entries: list[int]) -> "Column":
        """Return the series with only these entries."""
        return replace(
            self,
            dates=[self.dates[at] for at in entries],
            values=[self.values[at] for at in entries],
            numbers=[self.numbers[at] for at in entries],
            positions=[self.positions[at] for at in entries] if self.positions else [],
        )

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
