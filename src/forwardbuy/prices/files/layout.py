"""Find the series in a grid: where its dates, its headings and its values are."""

import re
from dataclasses import replace
from itertools import pairwise, takewhile

from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.files.cells import Cell, Column, Grid, Table, UndatedError, cell_text, quoted
from forwardbuy.prices.files.dates import only_order, refuse_half_converted
from forwardbuy.prices.files.grouping import groups
from forwardbuy.prices.files.headings import (
    DATE,
    HELPER,
    IDENTIFIER,
    ITEM_NUMBER,
    NOT_PRICE,
    PERIOD,
    PRICE,
)
from forwardbuy.prices.files.limits import check_shape
from forwardbuy.prices.files.numbers import is_missing, number
from forwardbuy.prices.files.reshaping import (
    cell_at,
    from_year_table,
    kind_of,
    transposed,
    with_joined_dates,
)
from forwardbuy.prices.files.spellings import month_number, spelling

_CODE = re.compile(r"(?!USD$|EUR$|DATE$|VALUE$)[A-Z][A-Z0-9_.-]{2,}")
# Where providers name a series outside its heading.
_STATED_CODE = re.compile(
    r"(?i:series id):?\s+(\w+)|eia\.gov/\S*[?&]s=([\w-]+)|eia\.gov/\S*hist/(\w+)[DWMAdwma]\.htm"
)


def grid_columns(grid: Grid) -> list[Column]:
    """Return every series of a sheet or a text file."""
    if not grid.rows:
        return []
    check_shape(0, len(grid.rows) * max(map(len, grid.rows)))
    grid = transposed(grid) or from_year_table(grid) or grid
    if not (dated := _date_columns(grid, ("date", "quarterly"))):
        grid = with_joined_dates(grid) or grid
        dated = _date_columns(grid, ("date", "quarterly")) or _numeric_date_column(grid)
    blocks = _blocks(grid, dated)
    return [column for date, members in blocks for column in _block(grid, date, members, dated)]


def _sample(grid: Grid, position: int) -> list[Cell]:
    """Return a column's filled cells: of a long one, both ends and an even spread."""
    rows = grid.rows
    if len(rows) > 600:
        rows = rows[:200] + rows[200 : -200 : len(rows) // 200] + rows[-200:]
    return [cell for row in rows if (cell := cell_at(row, position)) != ""]


def _date_columns(grid: Grid, kinds: tuple[str, ...]) -> list[int]:
    """Return the columns that are mostly dates, titles and footnotes aside."""
    counts = {}
    for position in range(max(map(len, grid.rows))):
        found = [at for at, cell in enumerate(_sample(grid, position)) if kind_of(cell) in kinds]
        if found and len(found) > (found[-1] - found[0]) / 2:
            counts[position] = len(found)
    # A lone date in a title does not make a column of dates.
    usual = [position for position, count in counts.items() if count > 2]
    return usual or [
        p for p in counts if sum(map(bool, map(number, _sample(grid, p)))) <= counts[p]
    ]


def _numeric_date_column(grid: Grid) -> list[int]:
    """Find dates such as 201201 or 40909, which look like prices, by their heading or order."""
    ordered = []
    for position in _date_columns(grid, ("number", "annual")):
        cells = _sample(grid, position)
        if any(PERIOD.search(cell) for cell in cells[:20] if isinstance(cell, str)):
            return [position]
        heads = _headings(
            list(takewhile(lambda row: not any(map(number, row)), grid.rows)), position
        )
        if heads and (IDENTIFIER.search(heads[-1]) or PRICE.search(heads[-1])):
            continue
        values = [found.values.get(".", 0) for cell in cells if (found := number(cell))]
        is_calendar = all(180_000 < value < 220_000 or value > 1.8e7 for value in values)
        if is_calendar or values in (sorted(values), sorted(values, reverse=True)):
            ordered.append(position)
    if not any(kind_of(cell) == "annual" for at in ordered for cell in _sample(grid, at)):
        _refuse_undated(grid)
    return ordered[:1]


def _refuse_undated(grid: Grid) -> None:
    """Do not take other numbers for dates where a column is headed as the dates."""
    for top, (head, row) in enumerate(pairwise(grid.rows[:60])):
        for at, cell in enumerate(head if len(head) > 1 and not any(map(number, head)) else []):
            is_undated = any(map(number, row)) and not any(map(spelling, _sample(grid, at)))
            if DATE.search(cell_text(cell)) and is_undated:
                raise UndatedError(
                    f"The column headed {quoted(cell)} holds no dates: row "
                    f"{grid.numbers[top + 1]} has {quoted(cell_at(row, at))}. Export it again "
                    "with dates such as 2012-01-15."
                )


def _blocks(grid: Grid, dated: list[int]) -> list[tuple[int, list[int]]]:
    """Pair each other column with the dates on its left; of several, with the most varied."""
    blocks: list[tuple[list[int], list[int]]] = [([], [])]
    for position in range(max(map(len, grid.rows)) if dated else 0):
        dates, members = blocks[-1]
        if position not in dated:
            members.append(position)
        elif dates and any(_has_numbers(grid, at) for at in members if at > dates[0]):
            blocks.append(([position], []))
        else:
            dates.append(position)
    if len(blocks) > 1:
        # Dates that never change, such as a time of export, do not start a table of their own.
        for dates, members in blocks[1:]:
            if all(len({c for c in _sample(grid, at) if spelling(c)}) < 2 for at in dates):
                blocks[0][1].extend(members)
                members.clear()
    return [
        (max(dates, key=lambda at: len(set(_sample(grid, at)))), members)
        for dates, members in blocks
        if dates
    ]


def _has_numbers(grid: Grid, position: int) -> bool:
    return any(map(number, _sample(grid, position)))


def _first_data_row(grid: Grid, date: int, members: list[int]) -> int:
    """Skip titles, even those that hold a date."""
    is_dated = [bool(spelling(cell_at(row, date))) for row in grid.rows]
    for position, row in enumerate(grid.rows):
        is_followed = position + 1 == len(is_dated) or is_dated[position + 1]
        cells = [cell for at in members if (cell := cell_at(row, at)) != ""]
        if is_dated[position] and is_followed and (cells or not position or is_dated[position - 1]):
            return position
        # A row with a mistyped date is data to be refused, not a heading.
        looks_dated = re.search(r"\d\d", cell_text(cell_at(row, date))) and any(map(number, cells))
        if looks_dated and (is_dated[position] or is_followed):
            return position
    return is_dated.index(True)


def _block(grid: Grid, date: int, members: list[int], dated: list[int]) -> list[Column]:
    start = _first_data_row(grid, date, members)
    head, body = grid.rows[max(start - 60, 0) : start], grid.rows[start:]
    dates = [cell_at(row, date) for row in body]
    filled = [position for position, cell in enumerate(dates) if spelling(cell)]
    # Text aligned by spaces has no columns above its heading, just prose.
    above = head[-1:] if "space" in grid.delimiter or grid.delimiter == " " else head
    headings = {at: _headings(above, at) for at in [date, *members]}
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
    titles = _titles({at: headings[at] for at in members})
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
    if len(dated) > 1 and headings[date]:
        template.notices.append(f"The dates are those headed {quoted(headings[date][-1])}.")
    if strays:
        place = f"{grid.row_word} {grid.numbers[start + min(strays)]}"
        template.notices.append(f"Numbers under no heading were left out, as in {place}.")
    if texts:  # One item's dates may all have been converted, and only another's show it.
        refuse_half_converted(replace(template, dates=dates, numbers=grid.numbers[start:]))
    columns, constants = [], _constants([cells[at] for at in texts], filled)
    for key, rows in groups(dates, filled, table).items():
        days, numbers = [dates[p] for p in rows], [grid.numbers[start + p] for p in rows]
        for at in observed or values:
            own = sorted(reversed(headings[at]), key=_name_rank)  # noqa: C414 (ties go to the nearest)
            columns.append(
                replace(
                    template,
                    names=[*([*codes, *key, *own] or [f"column {at + 1}"]), *constants],
                    dates=days,
                    values=[cells[at][p] for p in rows],
                    numbers=numbers,
                    heading=titles[at],
                    positions=rows,
                )
            )
    return columns


def _headings(head: list[list[Cell]], position: int) -> list[str]:
    """Return the texts above a column, top first."""
    cells = (cell_at(row, position) for row in head if len(row) > 1)
    return [" ".join(cell_text(cell).split()) for cell in cells if cell != ""]


def _titles(headings: dict[int, list[str]]) -> dict[int, str]:
    """Give each column one heading of its own: the nearest, unless that is only its unit."""
    titles: dict[int, str] = {}
    for at, texts in headings.items():
        telling = [text for text in texts[-2:] if PRICE.search(text) or NOT_PRICE.match(text)]
        name = (telling or texts or [f"column {at + 1}"])[-1]
        titles[at] = name if name not in titles.values() else f"{name} (column {at + 1})"
    return titles


def _labels(cells: list[Cell], filled: list[int], precedes_dates: bool) -> list[str]:
    """Return a text column. A label before the dates may be written once for a run of rows."""
    labels = [" ".join(cell_text(cell).split()) for cell in cells]
    if precedes_dates and labels[filled[0]] and 2 * sum(map(bool, labels)) <= len(filled):
        for position in range(1, len(labels)):
            labels[position] = labels[position] or labels[position - 1]
    return labels


def _name_rank(name: str) -> int:
    """Put a code before a name, and a name before a bare unit."""
    return (
        0
        if _CODE.fullmatch(name)
        else 2
        if re.fullmatch(r"\(.*\)|\S{1,4}[/=]\S+|Monthly", name)
        else 1
    )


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
