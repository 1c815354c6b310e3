"""Find the series in a grid: where its dates, its headings and its values are."""

import re
from dataclasses import replace
from itertools import pairwise

from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.files.cells import Cell, Column, Grid, Table, cell_text
from forwardbuy.prices.files.dates import from_1904, only_order, refuse_half_converted
from forwardbuy.prices.files.dating import Block, dated_blocks
from forwardbuy.prices.files.grouping import groups
from forwardbuy.prices.files.headings import HELPER, ITEM_NUMBER
from forwardbuy.prices.files.limits import check_shape
from forwardbuy.prices.files.naming import (
    column_names,
    distinct_headings,
    stacked_headings,
    title_lines,
)
from forwardbuy.prices.files.numbers import is_missing, number
from forwardbuy.prices.files.outlines import flattened
from forwardbuy.prices.files.reshaping import cell_at, from_year_table, transposed
from forwardbuy.prices.files.spellings import month_number, spelling
from forwardbuy.prices.files.stacking import stacked_tables

_WHOLE_YEAR = re.compile(r"\d{4} (?:marketing )?year", re.IGNORECASE)
# Where providers name a series outside its heading.
_STATED_CODE = re.compile(
    r"(?i:series id):?\s+(\w+)|eia\.gov/\S*[?&]s=([\w-]+)|eia\.gov/\S*hist/(\w+)[DWMAdwma]\.htm"
)


def grid_columns(grid: Grid, date_column: str | None = None) -> list[Column]:
    """Return every series of a sheet or a text file."""
    if not grid.rows:
        return []
    check_shape(0, len(grid.rows) * max(map(len, grid.rows)))
    tables = stacked_tables(flattened(grid))
    return [column for table in tables for column in _table_columns(table, date_column)]


def _table_columns(grid: Grid, date_column: str | None) -> list[Column]:
    grid = transposed(grid) or from_year_table(grid) or grid
    grid, blocks = dated_blocks(grid, date_column)
    return [column for block in blocks for column in _block(grid, block)]


def _first_data_row(grid: Grid, date: int, members: list[int]) -> int:
    """Skip titles, even those that hold a date."""
    is_dated = [bool(spelling(cell_at(row, date))) for row in grid.rows]
    for position, row in enumerate(grid.rows):
        is_followed = position + 1 == len(is_dated) or is_dated[position + 1]
        cells = [cell for at in members if (cell := cell_at(row, at)) != ""]
        if is_dated[position] and is_followed and (cells or not position or is_dated[position - 1]):
            return position
        # A row with a mistyped date is data to be refused, not a heading.
        text = cell_text(cell_at(row, date))
        looks_dated = re.search(r"\d\d", text) and any(map(number, cells))
        if looks_dated and (is_dated[position] or is_followed or _WHOLE_YEAR.fullmatch(text)):
            return position
    return is_dated.index(True)


def _block(grid: Grid, block: Block) -> list[Column]:
    date, members = block.date, block.members
    start = _first_data_row(grid, date, members)
    head, body = grid.rows[max(start - 60, 0) : start], grid.rows[start:]
    dates = [cell_at(row, date) for row in body]
    if grid.counts_from_1904:
        dates = list(map(from_1904, dates))
    filled = [position for position, cell in enumerate(dates) if spelling(cell)]
    # Text aligned by spaces has no columns above its heading, just prose.
    above = head[-1:] if "space" in grid.delimiter or grid.delimiter == " " else head
    merged = [grid.merged.get(n, []) for n in grid.numbers[start - len(above) : start]]
    headings = stacked_headings(above, merged, members)
    cells = {at: [cell_at(row, at) for row in body] for at in members}
    values: list[int] = []
    texts, strays = [], []
    for at in members:
        given = [cell for p in filled if not is_missing(cell := cells[at][p])]
        sample = given[:: len(given) // 200 + 1]
        heading = headings[at][-1].lower() if headings[at] else ""
        is_numeric = 2 * sum(map(bool, map(number, sample))) >= len(sample)
        if given and (not is_numeric or _is_item_number(heading, sample)):
            texts.append(at)
        elif (
            given
            and not heading
            and 2 * len(given) < len(filled)
            and values
            and headings[values[0]]
        ):
            strays.append(next(p for p in filled if not is_missing(cells[at][p])))
        elif given and not (len(members) > 1 and _is_helper(heading, given, at < date)):
            values.append(at)
    observed = [at for at in values if any(re.match("OBS_VALUE", h, re.I) for h in headings[at])]
    if not values:  # So that the message can name the first cell that is not a number.
        values, texts = texts[-1:], texts[:-1]
    title = "; ".join(" ".join(map(cell_text, row)) for row in head if len(row) <= 2)
    stated = _STATED_CODE.search(title)
    codes = [next(filter(None, stated.groups()))] if stated and len(values) == 1 else []
    _refuse_overflow(grid, start, filled)
    titles = distinct_headings(headings)
    names = {at: column_names(headings[at], [] if codes else title_lines(head)) for at in values}
    table = Table(
        # The names of months repeat the dates, and label nothing.
        {
            titles[at]: _labels(cells[at], filled, at < date)
            for at in texts
            if not all(month_number(cells[at][p]) for p in filled)
        },
        {titles[at]: cells[at] for at in observed or values},
        only_order(dates) if texts else None,
    )
    template = Column([], [], [], [], title, grid.sheet, grid.delimiter, grid.row_word, table=table)
    template.notices += block.notices
    template.date_headings = block.date_headings
    if strays:
        place = f"{grid.row_word} {grid.numbers[start + min(strays)]}"
        template.notices.append(f"Numbers under no heading were left out, as in {place}.")
    if texts:  # One item's dates may all have been converted, and only another's show it.
        refuse_half_converted(replace(template, dates=dates, numbers=grid.numbers[start:]))
    columns, constants = [], _constants([cells[at] for at in texts], filled)
    for key, rows in groups(dates, filled, table).items():
        days, numbers = [dates[p] for p in rows], [grid.numbers[start + p] for p in rows]
        for at in observed or values:
            columns.append(
                replace(
                    template,
                    names=[*([*codes, *key, *names[at]] or [f"column {at + 1}"]), *constants],
                    dates=days,
                    values=[cells[at][p] for p in rows],
                    numbers=numbers,
                    heading=titles[at],
                    positions=rows,
                )
            )
    return columns


def _labels(cells: list[Cell], filled: list[int], precedes_dates: bool) -> list[str]:
    """Return a text column. A label before the dates may be written once for a run of rows."""
    labels = [" ".join(cell_text(cell).split()) for cell in cells]
    if precedes_dates and labels[filled[0]] and 2 * sum(map(bool, labels)) <= len(filled):
        for position in range(1, len(labels)):
            labels[position] = labels[position] or labels[position - 1]
    return labels


def _is_helper(heading: str, cells: list[Cell], precedes_dates: bool) -> bool:
    """Tell a column of row numbers, or of parts of the date, from one of prices."""
    if HELPER.fullmatch(heading):
        return True
    counted = [[str(first + step) for step in range(min(len(cells), 50))] for first in (0, 1)]
    return precedes_dates and [cell_text(cell) for cell in cells[:50]] in counted


def _is_item_number(heading: str, cells: list[Cell]) -> bool:
    """Tell a column of part numbers. Under `Material` alone, they must look the part."""
    codes = set(map(cell_text, cells))
    are_codes = 2 * len(codes) <= len(cells) and all(re.fullmatch(r"\d{4,}", c) for c in codes)
    return bool(
        ITEM_NUMBER.fullmatch(f"{heading} no" if are_codes else "")
        or ITEM_NUMBER.fullmatch(heading)
    )


def _constants(columns: list[list[Cell]], filled: list[int]) -> list[str]:
    """Return what a text column says in every row, such as a code or a unit."""
    return [cell_text(c[filled[0]]) for c in columns if len({c[p] for p in filled}) == 1]


def _refuse_overflow(grid: Grid, start: int, filled: list[int]) -> None:
    """Notice a comma inside an unquoted number, which splits it into two cells."""
    width = len(grid.rows[start - 1]) if start else 0
    if grid.delimiter in (",", " ") and grid.row_word == "row" and width > 1:
        for position in filled:
            row = grid.rows[start + position]
            if any(map(number, row[width:])) and _may_be_split(row[: width + 1], grid.delimiter):
                raise ForwardbuyError(
                    f"Row {grid.numbers[start + position]} has more cells than the heading, so a "
                    "number may be split at a comma or a space. Put such numbers in quotes, or "
                    "give every column a heading."
                )


def _may_be_split(row: list[Cell], delimiter: str) -> bool:
    """Tell a row pushed to the right, to the first cell past the headings, from a stray cell."""
    has_text = not all(number(cell) or spelling(cell) or is_missing(cell) for cell in row)
    joins = any(a and b and number(f"{a}{delimiter}{b}") for a, b in pairwise(row))
    return joins or (row[-1] != "" and (has_text or delimiter == " "))
