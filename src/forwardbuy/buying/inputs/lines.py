"""A file of stock, demand, open orders or earmarks as lines, whether it was mapped or guessed."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from forwardbuy.buying.inputs.meanings import FileKind
from forwardbuy.buying.notices import Notice, doubtful
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Cell, Column, Grid, quoted
from forwardbuy.files.dates import (
    Day,
    HalfConvertedError,
    from_1904,
    kind_of,
    only_order,
    resolve_dates,
    spelling,
)
from forwardbuy.files.midnights import local_days
from forwardbuy.files.numbers import cell_amount, guess_decimal_mark, number
from forwardbuy.files.workbooks import hidden_rows

Names = tuple[str, ...]
"""What one line calls its item: a code, a name, or both."""

_EARLIEST_YEAR = 1970  # A number that Excel would show as an earlier date is no date.
SPLIT_FAULT = "a number stands under no heading, so a comma may have split it. Correct that."


class Line(NamedTuple):
    """One quantity in a file.

    A total has None for its `names`, and every line of a file that names no items has ().
    `month` is a pandas ordinal, or None for stock and under a heading such as Past due. `day` is 0
    for a whole month. `left_out` is the reason why the line never counts, and `fault` says why it
    cannot be read.
    """

    row: int
    names: Names | None
    month: int | None
    quantity: float
    unit: str = ""
    site: str = ""
    left_out: str = ""
    fault: str = ""
    day: int = 0


class LineFile(ABC):
    """A file whose rows have been found. Its `names` are matched to the items before it is `read`.

    Attributes:
        names: The distinct names that its lines, or its columns, bear.
        headed_names: Those of them that head a column each.
        amount_headings: The headings that may name the unit of every item's quantities.
        months: The months for which it has a line or a column, once it has been read.
        is_across: Whether it has a column for each month or item.
        keeps_overdue: Whether demand of a past date is still owed.
    """

    name: str
    kind: FileKind
    notices: list[Notice]
    names: list[Names]
    amount_headings: list[str]
    months: set[int]
    headed_names: Collection[Names] = ()
    is_mapped = is_across = has_month_columns = keeps_overdue = False

    @abstractmethod
    def read(self, planned: Collection[Names]) -> list[Line]:
        """Return every line. Only one with `planned` names can stop the run."""

    @abstractmethod
    def columns_in_words(self) -> str:
        """Name the columns that are used."""


def is_date(cell: Cell) -> bool:
    """Tell whether a cell can date a line."""
    spelt = spelling(cell)
    if spelt is None or spelt.kind != "number":
        return kind_of(cell) == "date"
    return min(spelt.meanings.values())[0] >= _EARLIEST_YEAR


def due_days(
    rows: Mapping[Cell, int],
    planned: Collection[Cell],
    grid: Grid,
    order: str | None,
    may_infer: bool = True,
) -> tuple[dict[Cell, Day], list[str]]:
    """Return the day of each date in `rows`, which gives a row that has it, and any notices.

    The `order` of day and month settles only dates in doubt. If the dates do not all agree, those
    of the `planned` items are read alone.
    """

    def resolved(cells: list[Cell]) -> tuple[dict[Cell, Day], list[str]]:
        if not cells:
            return {}, []
        dates = list(map(from_1904, cells)) if grid.counts_from_1904 else cells
        column = Column([], dates, [], [rows[cell] for cell in cells])
        days, notices = resolve_dates(column, only_order(dates) or order, may_infer)
        days, time_notices = local_days(column, days)
        return dict(zip(cells, days, strict=True)), notices + time_notices

    dates = list(filter(is_date, rows))
    try:
        return resolved(dates)
    except HalfConvertedError:
        raise  # The other items' dates show that these too have been swapped.
    except ForwardbuyError:
        return resolved([cell for cell in dates if cell in planned])


def decimal_mark_of(cells: Iterable[Cell], delimiter: str) -> tuple[str | None, list[str]]:
    """Return the mark that the delimiter or the numbers' sizes show, unless they disagree."""
    distinct = list(dict.fromkeys(cells))
    marks = {guess_decimal_mark(distinct, delimiter)}
    if delimiter != ",":
        marks.add(guess_decimal_mark(distinct, delimiter, is_series=True))
    marks.discard(None)
    mark = marks.pop() if len(marks) == 1 else None
    in_doubt = (c for c in distinct if (n := number(c)) and len(set(n.values.values())) > 1)
    if mark and (delimiter, mark) != (",", ".") and (cell := next(in_doubt, None)):
        amount = cell_amount(cell, mark)
        return mark, [f"{quoted(cell)} was read as {amount:.15g}. --decimal overrides this."]
    return mark, []


def quantity_in(cell: Cell, heading: str, mark: str | None) -> float:
    """Return a cell's number, which may be neither money nor absent."""
    if (parsed := number(cell)) is None or parsed.currency or parsed.flags:
        fault = (
            "is empty, or has an error"
            if cell == ""
            else f"has {quoted(cell)}, which is no quantity"
        )
        raise ForwardbuyError(f"{quoted(heading)} {fault}. Give one, or 0 for none.")
    return cell_amount(cell, mark)


def with_quantity(line: Line, quantity: float, received: float, kind: FileKind) -> Line:
    """Return a line with what is open of it: its quantity, less any that was received."""
    still_open = max(quantity - received, min(quantity, 0.0))
    if not still_open and kind is FileKind.OPEN_ORDERS:
        return line._replace(quantity=0.0, left_out=line.left_out or "nothing is open")
    return line._replace(quantity=still_open)


def hidden_row_notices(grid: Grid, content: bytes) -> list[Notice]:
    """Name a workbook's hidden rows, since a filter may have been meant to leave them out."""
    hidden = sorted(hidden_rows(grid, content).intersection(grid.numbers))
    if not hidden:
        return []
    shown = ", ".join(map(str, hidden[:10])) + (", …" if len(hidden) > 10 else "")
    return [
        doubtful(f"Hidden rows are taken like the others: {shown}. Delete a row to leave it out.")
    ]
