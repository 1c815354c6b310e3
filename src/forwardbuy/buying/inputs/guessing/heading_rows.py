"""Find the row of headings in a list or a file of quantities."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from forwardbuy.buying.inputs.guessing.headings import STOCK_OR_MONEY
from forwardbuy.buying.inputs.meanings import DUE, ITEM, key_of
from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import Cell, Grid, cell_at, cell_text
from forwardbuy.files.dates import kind_of
from forwardbuy.files.guessing.delimiters import text_grid
from forwardbuy.files.guessing.reshaping import flattened, stacked_tables
from forwardbuy.files.guessing.years import with_joined_dates, with_months_down
from forwardbuy.files.numbers import number
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import find_columns, headed_grids
from forwardbuy.files.replies import is_json, is_markup
from forwardbuy.files.text import decode
from forwardbuy.files.workbooks import is_workbook, workbook_grids

MeaningOf = Callable[[Cell], str | None]
_MOST_TITLE_ROWS = 50
_SAP_MONTH = re.compile(r"(?:M ?)?(0[1-9]|1[0-2])[./](20\d\d)|(20\d\d)(0[1-9]|1[0-2])")


def _only_sheet(grids: list[Grid], what: str) -> Grid:
    if len(grids) > 1:
        names = [printable(grid.sheet) for grid in grids]
        if not all(names) or len(set(names)) < len(names):
            raise ForwardbuyError(f"{len(grids)} tables each have {what}. Keep one in the file.")
        raise ForwardbuyError(
            f"The sheets {' and '.join(names)} each have {what}. Keep one, or hide the others."
        )
    return grids[0]


def list_grid(content: bytes, options: ReadOptions, meaning_of: MeaningOf) -> Grid:
    """Return a list, from its row of headings on and without empty rows."""
    tests: list[Callable[[Cell], bool]] = [
        lambda cell: meaning_of(cell) == ITEM and key_of(cell).startswith(ITEM),
        lambda cell: meaning_of(cell) == ITEM and key_of(cell) != "no",  # "No" may be an answer.
        lambda cell: meaning_of(cell) is not None,
    ]
    for is_heading in tests:
        if grids := headed_grids(content, options.encoding, is_heading):
            return _only_sheet(grids, "a list")
    raise ForwardbuyError(
        "No row of headings with Item among them was found, or a quotation mark is not closed. "
        "`forwardbuy example-items` writes a list to start from, and `forwardbuy setup` drafts a "
        "mapping for an export."
    )


def _has_amount(row: list[Cell]) -> bool:
    return any(number(cell) and not kind_of(cell) for cell in row)


def _date_count(row: list[Cell]) -> int:
    return sum(kind_of(cell) == "date" for cell in row)


def _is_line(row: list[Cell]) -> bool:
    """Tell whether a row has a date, and beside it a number that is no date."""
    return any(map(kind_of, row)) and _has_amount(row)


def _heads(row: list[Cell], below: list[Cell]) -> bool:
    """Tell whether a row is words above a line, or months above amounts."""
    if _has_amount(row) or sum(cell != "" for cell in row) < 2:
        return False
    if _date_count(row) == 0:
        return _is_line(below)
    is_item_and_month = _date_count(row) == 1 and any(
        key_of(cell) in ("item", "material") for cell in row
    )
    return (_date_count(row) > 1 or is_item_and_month) and _has_amount(below)


def _below_title(grid: Grid) -> int:
    """Return where the table starts. A title may have dates, numbers and words such as Unit."""
    rows, numbers = grid.rows[:_MOST_TITLE_ROWS], grid.numbers
    top = next((at for at, pair in enumerate(pairwise(rows)) if _heads(*pair)), 0)
    lines = [row for row in rows[:top] if _is_line(row)]
    if lines[1:] or (lines and kind_of(lines[0][0])):
        return 0  # The table started above, with no headings.
    while top and numbers[top - 1] == numbers[top] - 1:
        above = rows[top - 1]
        if _has_amount(above) or _date_count(above) or all(cell == "" for cell in above):
            break
        top -= 1
    return top


def _from_headings(grid: Grid, meaning_of: MeaningOf) -> Grid:
    """Start at the row above the first line that has the most known headings and months.

    If the row above that is a lone title, it names the table, as a sheet's name does.
    """
    start = _below_title(grid)
    rows, numbers = grid.rows[start:], grid.numbers[start:]
    scores: list[tuple[bool, bool, int, int]] = []
    for row in rows[:_MOST_TITLE_ROWS]:
        is_numbered = any(number(cell) for cell in row[1:]) and any(map(kind_of, row))
        meanings = list(filter(None, map(meaning_of, row)))
        is_below_months = _has_amount(row) and any(score[:2] == (True, True) for score in scores)
        if _is_line(row) or is_below_months or (is_numbered and not meanings):
            break
        filled = sum(cell != "" for cell in row)
        months = _date_count(row) if meanings or _date_count(row) > 1 else 0
        is_dated = DUE in meanings or months > 0
        scores.append((filled > 1, is_dated, len(meanings) + months, filled))
    if not scores or not max(scores)[0]:
        top = len(scores)
        return replace(grid, rows=[[], *rows[top:]], numbers=[0, *numbers[top:]])
    top = scores.index(max(scores))
    above = rows[top - 1] if top else []
    name = grid.sheet or (cell_text(above[0]) if len(above) == 1 else "")
    headings = _told_apart(rows[top], above)
    return replace(grid, rows=[headings, *rows[top + 1 :]], numbers=numbers[top:], sheet=name)


def _check_one_table(grid: Grid, meaning_of: MeaningOf) -> None:
    """Refuse new headings among the lines, since what stands below them would be added."""
    headings = grid.rows[0]
    are_across = _date_count(headings) > 0
    for at, (row, below) in enumerate(pairwise(grid.rows[2:]), 2):
        if row == headings or not _heads(row, below):
            continue
        if _date_count(row) > 0 if are_across else DUE in map(meaning_of, row):
            raise ForwardbuyError(
                f"Another table starts in row {grid.numbers[at]}. Keep one in the file."
            )


def _told_apart(headings: list[Cell], above: list[Cell]) -> list[Cell]:
    """Join a heading that repeats, such as a unit, to the text above it."""
    return [
        f"{upper} ({heading})" if upper and heading and headings.count(heading) > 1 else heading
        for heading, upper in zip(headings, [*above, *[""] * len(headings)], strict=False)
    ]


def _may_hold_quantities(grid: Grid, meaning_of: MeaningOf) -> bool:
    """Tell a table from a cover sheet, and from one that has only prices or stock."""
    headings, *rows = grid.rows
    are_across = _date_count(headings) > (0 if any(map(meaning_of, headings)) else 1)
    has_lines = any(any(map(number, row)) and (are_across or _is_line(row)) for row in rows)
    others = [STOCK_OR_MONEY.search(cell_text(cell)) for cell in headings[1:]]
    return has_lines and not (others and all(others))


def _table_for_each_item(grids: list[Grid], meaning_of: MeaningOf) -> list[Grid]:
    """Join tables that name no items, and differ only in their names or in one heading."""
    headings = grids[0].rows[0]
    if len(grids) == 1 or ITEM in map(meaning_of, headings):
        return grids
    if all(grid.rows[0] == headings and grid.sheet for grid in grids):
        names = [grid.sheet for grid in grids]
    elif all(len(grid.rows[0]) == 2 and not meaning_of(grid.rows[0][1]) for grid in grids):
        names = [cell_text(grid.rows[0][1]) for grid in grids]
        headings = [headings[0], "Quantity"]
    else:
        return grids
    rows: list[list[Cell]] = [
        [name, *row] for name, grid in zip(names, grids, strict=True) for row in grid.rows[1:]
    ]
    numbers = [row for grid in grids for row in grid.numbers[1:]]
    notices = ["Each table is taken to hold the item that it is named after."]
    return [
        replace(grids[0], rows=[["Item", *headings], *rows], numbers=[0, *numbers], notices=notices)
    ]


def _has_dates(grid: Grid) -> bool:
    return any(kind_of(cell) == "date" for row in grid.rows[:_MOST_TITLE_ROWS] for cell in row)


def _with_sap_months(row: list[Cell]) -> list[Cell]:
    """Return a row with 12.2026, M 12/2026 or 202612 as 2026-12, if it has several."""
    months = [_SAP_MONTH.fullmatch(cell) if isinstance(cell, str) else None for cell in row]
    others = [cell for cell, month in zip(row, months, strict=True) if not month]
    if len(row) - len(others) < 2 or _has_amount(others) or _date_count(others):
        return row
    return [
        f"{month[2] or month[3]}-{month[1] or month[4]}" if month else cell
        for cell, month in zip(row, months, strict=True)
    ]


def _dated(grid: Grid) -> Grid:
    """Return a sheet with whole dates, if it has years and months apart."""
    head = list(map(_with_sap_months, grid.rows[:_MOST_TITLE_ROWS]))
    grid = replace(grid, rows=head + grid.rows[_MOST_TITLE_ROWS:])
    if any({"year", "month"} <= set(map(key_of, row)) for row in head):
        grid = with_joined_dates(grid) or grid  # Any whole dates say something else.
    if _has_dates(grid):
        return grid
    if down := with_months_down(grid):  # An empty cell in a table of years and months is no line.
        kept = [at for at, row in enumerate(down.rows) if cell_at(row, 1) != ""]
        rows, numbers = [down.rows[at] for at in kept], [down.numbers[at] for at in kept]
        grid = replace(down, rows=rows, numbers=numbers)
    return grid if _has_dates(grid) else with_joined_dates(grid) or grid


def _single_series(content: bytes, options: ReadOptions) -> Grid | None:
    """Return a file's only series as two columns, if it is laid out as prices may be."""
    try:
        first, *others = find_columns(content, options.encoding)
    except ForwardbuyError:
        return None
    if others or len(first.table.amounts) > 1 or first.table.labels:
        return None
    rows = [[date, value] for date, value in zip(first.dates, first.values, strict=True)]
    return Grid(
        [["Month", first.heading], *rows],
        [0, *first.numbers],
        delimiter=first.delimiter,
        notices=first.notices,
    )


def quantity_grid(content: bytes, options: ReadOptions, meaning_of: MeaningOf) -> Grid:
    """Return a file of quantities from its row of headings on; that is empty if it has none."""
    if is_workbook(content):
        sheets = [sheet for sheet in workbook_grids(content) if not sheet.hidden]
    elif is_json(text := decode(content, options.encoding)) or is_markup(text):
        sheets = []
    else:
        sheets = [text_grid(text)]
    sheets = [_dated(flattened(sheet)) for sheet in sheets if sheet.rows]
    tables = [table for sheet in sheets if _has_dates(sheet) for table in stacked_tables(sheet)]
    if grids := [_from_headings(table, meaning_of) for table in tables]:
        grids = [grid for grid in grids if _may_hold_quantities(grid, meaning_of)] or grids
        grid = _only_sheet(_table_for_each_item(grids, meaning_of), "dates and quantities")
        _check_one_table(grid, meaning_of)
        return grid
    if series := _single_series(content, options):
        return series
    if grids := headed_grids(content, options.encoding, lambda cell: bool(meaning_of(cell))):
        return _only_sheet(grids, "headings")
    raise ForwardbuyError(
        "No dates and no known headings were found. Give a column of dates, such as 2027-01, and "
        "one of quantities, or a column for each month. `forwardbuy setup` drafts a mapping for an "
        "export."
    )
