"""Bring other arrangements of a sheet to the usual one: a column of dates."""

import re
from dataclasses import replace
from itertools import pairwise, zip_longest

from forwardbuy.prices.files.cells import Cell, Grid, UndatedError, cell_text, quoted
from forwardbuy.prices.files.limits import check_shape
from forwardbuy.prices.files.numbers import number
from forwardbuy.prices.files.spellings import month_number, spelling

_HEAD_ROWS = 60
_SPAN = re.compile(r"(?:[A-Z]Y ?)?(\d{4}) ?[/–-] ?(\d\d|\d{4})(?![\d/.-])")


def cell_at(row: list[Cell], position: int) -> Cell:
    """Return a row's cell; rows end at their last filled one."""
    return row[position] if position < len(row) else ""


def kind_of(cell: Cell) -> str:
    """Return the kind of date that a cell spells, if any."""
    return spelt.kind if (spelt := spelling(cell)) else ""


def transposed(grid: Grid) -> Grid | None:
    """Turn a sheet whose dates run along a row."""

    def dates_in(row: list[Cell]) -> int:
        return sum(kind_of(cell) in ("date", "quarterly") for cell in row)

    counts = [dates_in(row) for row in grid.rows[:_HEAD_ROWS]]
    top = counts.index(max(counts))
    following = grid.rows[top + 1 : top + 4]
    if counts[top] < 3 or any(dates_in(row) > counts[top] / 2 for row in following):
        return None
    width = max(map(len, grid.rows))
    check_shape(width, width * len(grid.rows))
    rows = [list(cells) for cells in zip_longest(*grid.rows[top:], fillvalue="")]
    numbers = list(range(1, width + 1))
    return replace(grid, rows=rows, numbers=numbers, row_word="column", merged={})


def first_year(cell: Cell) -> int | None:
    """Return the year in which a span such as 2020/21 starts."""
    span = _SPAN.match(cell) if isinstance(cell, str) else None
    return int(span[1]) if span and str(int(span[1]) + 1).endswith(span[2]) else None


def from_year_table(grid: Grid) -> Grid | None:
    """Unfold a table with a row for each year and a column for each month, from any month on."""
    for top, header in enumerate(grid.rows[:_HEAD_ROWS]):
        months = {at: month for at, cell in enumerate(header) if (month := month_number(cell))}
        order = list(months.values())
        if len(order) != 12 or any(b != a % 12 + 1 for a, b in pairwise(order)):
            continue
        rows, numbers = [], []
        for row, row_number in zip(grid.rows[top + 1 :], grid.numbers[top + 1 :], strict=True):
            before = row[: min(months)]
            years = [cell for cell in before if first_year(cell) or kind_of(cell) == "annual"]
            is_span = order[0] > 1 and any(map(first_year, before))
            if len(row) > min(months) and "date" in map(kind_of, before) and not is_span:
                return None  # Its rows are dated, so 1 to 12 head something else.
            if not years or len(row) <= min(months):
                continue
            if (first_year(years[0]) is None) != (order[0] == 1):
                raise UndatedError(
                    f"In row {row_number}, {quoted(years[0])} does not show in which year each "
                    "month lies. Write 2020 for January to December, and 2020/21 for other spans."
                )
            key = " ".join(cell_text(cell) for cell in before if cell not in years)
            year = first_year(years[0]) or int(cell_text(years[0])[:4])
            for at, month in months.items():
                rows.append([f"{year + (month < order[0])}-{month:02}", cell_at(row, at), key])
            numbers += [row_number] * 12
        if rows:
            head: list[list[Cell]] = [[" ".join(map(cell_text, row))] for row in grid.rows[:top]]
            head.append(["month", "value", "series"])
            numbers = grid.numbers[: top + 1] + numbers
            return replace(grid, rows=head + rows, numbers=numbers, merged={})
    return None


def with_joined_dates(grid: Grid) -> Grid | None:
    """Join a year column and the month column beside it, and a day column if it is so headed."""
    sample = [row for row in grid.rows[:300] if sum(cell != "" for cell in row) > 1]
    for year in range(12):
        dated = [row for row in sample if kind_of(cell_at(row, year)) == "annual"]
        for month in (year + 1, year - 1) if dated else ():
            months = [month_number(cell_at(row, month)) for row in sample] if month >= 0 else []
            has_value = any(number(c) for c in dated[0][max(year, month) + 1 :])
            if has_value and sum(map(bool, months)) > len(sample) / 2 and len(set(months)) > 2:
                return _joined(grid, year, month)
    return None


def _joined(grid: Grid, year_at: int, month_at: int) -> Grid:
    day_at, rows, year = 2 * month_at - year_at, [], ""
    heads = {cell_text(cell_at(row, day_at)).lower() for row in grid.rows[:_HEAD_ROWS]}
    parts = [year_at, month_at, *([day_at] if heads & {"day", "일", "tag", "jour"} else [])]
    for row in grid.rows:
        given, month, *day = (cell_text(cell_at(row, at)) for at in parts)
        year = given[:4] if kind_of(given) == "annual" else year  # It may be written once a year.
        date = " ".join([given, month]).strip()
        if (index := month_number(month)) and year and kind_of(given or year) == "annual":
            date = "-".join([year, f"{index:02}", *day])
        rows.append([date, *(cell for at, cell in enumerate(row) if at not in parts)])

    def moved(position: int) -> int:
        return 1 + position - sum(part < position for part in parts)

    merged = {
        row_number: [range(moved(s.start), moved(s.stop)) for s in spans if s.start not in parts]
        for row_number, spans in grid.merged.items()
    }
    return replace(grid, rows=rows, merged=merged)
