"""Find the row of headings in a list or a file of quantities."""

from collections.abc import Callable
from dataclasses import replace

from forwardbuy.buying.inputs.headings import ITEM, key_of
from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import Cell, Grid, cell_at
from forwardbuy.files.dates import kind_of
from forwardbuy.files.numbers import number
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import find_columns, headed_grids
from forwardbuy.files.reshaping import flattened
from forwardbuy.files.text import decode, text_grid
from forwardbuy.files.workbooks import is_workbook, workbook_grids
from forwardbuy.files.years import with_joined_dates, with_months_down

MeaningOf = Callable[[Cell], str | None]
_MOST_TITLE_ROWS = 50


def _only_sheet(grids: list[Grid], what: str) -> Grid:
    if len(grids) > 1:
        names = " and ".join(printable(grid.sheet) for grid in grids)
        raise ForwardbuyError(f"The sheets {names} each have {what}. Keep one, or hide the others.")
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
        "`forwardbuy example-items` writes a list to start from."
    )


def _is_line(row: list[Cell]) -> bool:
    """Tell whether a row has a date, and beside it a number that is no date."""
    return any(map(kind_of, row)) and any(number(cell) and not kind_of(cell) for cell in row)


def _from_headings(grid: Grid, meaning_of: MeaningOf) -> Grid:
    """Start at the row above the first line that has the most known headings and months."""
    scores = []
    for row in grid.rows[:_MOST_TITLE_ROWS]:
        is_numbered = any(number(cell) for cell in row[1:]) and any(map(kind_of, row))
        known = sum(meaning_of(cell) is not None for cell in row)
        if _is_line(row) or (is_numbered and not known):
            break
        filled = sum(cell != "" for cell in row)
        months = sum(kind_of(cell) == "date" for cell in row)
        scores.append((filled > 1, known + (months if known or months > 1 else 0), filled))
    if not scores or not max(scores)[0]:
        top = len(scores)
        return replace(grid, rows=[[], *grid.rows[top:]], numbers=[0, *grid.numbers[top:]])
    top = scores.index(max(scores))
    headings = _told_apart(grid.rows[top], grid.rows[top - 1] if top else [])
    return replace(grid, rows=[headings, *grid.rows[top + 1 :]], numbers=grid.numbers[top:])


def _told_apart(headings: list[Cell], above: list[Cell]) -> list[Cell]:
    """Join a heading that repeats, such as a unit, to the text above it."""
    return [
        f"{upper} ({heading})" if upper and heading and headings.count(heading) > 1 else heading
        for heading, upper in zip(headings, [*above, *[""] * len(headings)], strict=False)
    ]


def _sheet_for_each_item(grids: list[Grid], meaning_of: MeaningOf) -> list[Grid]:
    """Join sheets that have the same headings and name no items, with their names as the items."""
    headings = grids[0].rows[0]
    are_alike = all(grid.rows[0] == headings for grid in grids)
    if len(grids) == 1 or not are_alike or ITEM in map(meaning_of, headings):
        return grids
    rows: list[list[Cell]] = [[grid.sheet, *row] for grid in grids for row in grid.rows[1:]]
    numbers = [row for grid in grids for row in grid.numbers[1:]]
    notices = ["Each sheet is taken to hold the item that it is named after."]
    return [
        replace(grids[0], rows=[["Item", *headings], *rows], numbers=[0, *numbers], notices=notices)
    ]


def _has_dates(grid: Grid) -> bool:
    return any(kind_of(cell) == "date" for row in grid.rows[:_MOST_TITLE_ROWS] for cell in row)


def _dated(grid: Grid) -> Grid:
    """Return a sheet with whole dates, if it has years and months apart."""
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
    elif (text := decode(content, options.encoding)).lstrip().startswith(("{", "[{", "<")):
        sheets = []
    else:
        sheets = [text_grid(text)]
    sheets = [_dated(flattened(sheet)) for sheet in sheets if sheet.rows]
    grids = [_from_headings(sheet, meaning_of) for sheet in sheets if _has_dates(sheet)]
    with_numbers = [grid for grid in grids if any(any(map(number, row)) for row in grid.rows[1:])]
    if grids:
        grids = _sheet_for_each_item(with_numbers or grids, meaning_of)
        return _only_sheet(grids, "dates and quantities")
    if series := _single_series(content, options):
        return series
    if grids := headed_grids(content, options.encoding, lambda cell: bool(meaning_of(cell))):
        return _only_sheet(grids, "headings")
    raise ForwardbuyError(
        "No dates and no known headings were found. Give a column of dates, such as 2027-01, and "
        "one of quantities, or a column for each month."
    )
