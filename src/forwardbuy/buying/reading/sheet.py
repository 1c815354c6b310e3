"""Find the list of items in a CSV file or a workbook."""

import csv
import io
from contextlib import suppress

from forwardbuy.buying.reading.headings import folded
from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import Grid
from forwardbuy.files.text import decode
from forwardbuy.files.workbooks import is_workbook, workbook_grids

MOST_ITEMS = 10_000


def _delimited(text: str) -> list[Grid]:
    """Split at each delimiter; the right one has a heading Item among the most others."""
    grids = []
    for delimiter in ",;\t|":
        with suppress(csv.Error):
            reader = csv.reader(
                io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True
            )
            rows = list(reader)
            grids.append(
                Grid(
                    [[cell.strip() for cell in row] for row in rows],
                    list(range(1, len(rows) + 1)),
                    delimiter=delimiter,
                )
            )
    return grids


def item_grid(content: bytes, encoding: str | None) -> Grid:
    """Return the list, from its row of headings on and without empty rows."""
    grids = (
        workbook_grids(content) if is_workbook(content) else _delimited(decode(content, encoding))
    )
    lists = []
    for grid in filter(lambda grid: not grid.hidden, grids):
        rows = [
            (number, row)
            for number, row in zip(grid.numbers, grid.rows, strict=True)
            if any(cell != "" for cell in row)
        ]
        starts = (place for place, (_, row) in enumerate(rows) if "item" in map(folded, row))
        if (start := next(starts, None)) is not None:
            grid.numbers, grid.rows = map(list, zip(*rows[start:], strict=True))
            lists.append(grid)
    if not lists:
        raise ForwardbuyError(
            "No row of headings with Item among them was found, or a quotation mark is not closed. "
            "`forwardbuy example-items` writes a list to start from."
        )
    if len(lists) > 1 and lists[0].sheet:
        names = " and ".join(printable(grid.sheet) for grid in lists)
        raise ForwardbuyError(f"The sheets {names} each have a list. Keep one, or hide the others.")
    grid = max(lists, key=lambda grid: len(grid.rows[0]))
    if not 1 < len(grid.rows) <= MOST_ITEMS + 1:
        raise ForwardbuyError(
            f"The list has {len(grid.rows) - 1:,} rows; give 1 to {MOST_ITEMS:,}."
        )
    return grid
