"""Date the months whose year stands apart from them.

The year may be in another column, in a row above, or at the side of a year-by-month table. Each
layout only pairs every month with a year's cell. `_dates` alone says what the pairs mean.
"""

import calendar
import re
from collections import defaultdict
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from forwardbuy.files.cells import DATE, Cell, Grid, UndatedError, cell_at, cell_text, quoted
from forwardbuy.files.dates import first_year, kind_of, month_number, spelling
from forwardbuy.files.guessing.reshaping import HEAD_ROWS, turned
from forwardbuy.files.numbers import number

_YEAR = re.compile(r"(?:calendar )?(?:year|yr)|jahr|ann[ée]e|a[ñn]o|anno|jaar|연도|년|年|год", re.I)
_MONTH = re.compile(r"month|period|monat|mois|m[eê]se?|maand|월|月|месяц", re.IGNORECASE)
_DAY = re.compile(r"day|일|tag|jour", re.IGNORECASE)
_WIDEST = 60


class _Entry(NamedTuple):
    """A month and its year's cell. The entries of one `run` are one item's year, as listed."""

    year: Cell
    month: int
    run: tuple[object, ...]
    place: str
    is_year_above: bool = False


def _year(cell: Cell) -> int | None:
    """Return a calendar year, or the year in which a marketing year such as 2020/21 starts."""
    if kind_of(cell) == "annual" and (digits := re.search(r"\d{4}", cell_text(cell))):
        return int(digits[0])
    return first_year(cell)


def _is_month_name(cell: Cell) -> bool:
    return bool(month_number(cell)) and not cell_text(cell).isdigit()


def _are_consecutive(months: list[int]) -> bool:
    return all(later == earlier % 12 + 1 for earlier, later in pairwise(months))


def _passes_new_year(run: list[_Entry]) -> bool:
    """Tell whether the months under one year's cell run on into another year."""
    months = [entry.month for entry in run]
    if not run[-1].is_year_above:
        # Among a few shuffled rows, a year's January may follow its December by chance.
        return 5 <= len(months) <= 12 and _are_consecutive(months) and 1 in months[1:]
    months = [month for month, _ in groupby(months)]
    if len(months) == 2:
        return set(months) == {12, 1}
    for listed in (months, months[::-1]):
        span = sum((later - earlier) % 12 for earlier, later in pairwise(listed))
        if span < 12 and listed != sorted(listed):
            return True
    return False


def _dates(entries: list[_Entry]) -> tuple[list[str], list[str]]:
    """Return each entry's month as 2020-09, and a notice of how marketing years were read."""
    runs = defaultdict(list)
    for entry in entries:
        runs[entry.run].append(entry)
    for run in runs.values():
        if _passes_new_year(run) and not first_year(run[0].year):
            raise _in_doubt(run[0])
    seasons = [run for run in runs.values() if first_year(run[0].year)]
    start = _first_month(seasons) if seasons else 1

    def date(entry: _Entry) -> str:
        is_in_second_year = bool(first_year(entry.year)) and entry.month < start
        return f"{(_year(entry.year) or 0) + is_in_second_year}-{entry.month:02}"

    notices = []
    if seasons:
        example = seasons[0][0]
        notices.append(
            f"Marketing years were read from the order of their months, so that "
            f"{calendar.month_name[example.month]} of {quoted(example.year)} is {date(example)}."
        )
    return list(map(date, entries)), notices


def _first_month(seasons: list[list[_Entry]]) -> int:
    """Return a first month with which every marketing year is in order, if all such date alike."""

    def fits(start: int) -> bool:
        steps = [[(entry.month - start) % 12 for entry in season] for season in seasons]
        return any(all(s == sorted(s, reverse=back) for s in steps) for back in (False, True))

    starts = list(filter(fits, range(2, 13)))
    listed = {entry.month for season in seasons for entry in season}
    if not starts or any(starts[0] <= month < starts[-1] for month in listed):
        raise _in_doubt(seasons[0][0])
    return starts[0]


def _in_doubt(entry: _Entry) -> UndatedError:
    return UndatedError(
        f"In {entry.place}, {quoted(entry.year)} does not show in which year each month lies. "
        "Write 2020 for January to December, and 2020/21 for other spans, with all twelve months "
        "in order from the same first one. Or write each date in full, as 2020-09."
    )


def with_months_down(grid: Grid) -> Grid | None:
    """Rearrange a table that has months or years along a row, so that its months run down."""
    return _unfolded(grid) or _under_row_of_years(grid) or _beside_columns_of_years(grid)


def _unfolded(grid: Grid) -> Grid | None:
    """Unfold a table with a row for each year and a column for each month, from any month on."""
    for top, header in enumerate(grid.rows[:HEAD_ROWS]):
        months = {at: month for at, cell in enumerate(header) if (month := month_number(cell))}
        order = list(months.values())
        if len(order) != 12 or not _are_consecutive(order):
            continue
        entries, cells, numbers = [], [], grid.numbers[: top + 1]
        for row, row_number in zip(grid.rows[top + 1 :], grid.numbers[top + 1 :], strict=True):
            before = row[: min(months)]
            years = list(filter(_year, before))
            is_span = order[0] > 1 and any(map(first_year, before))
            if len(row) > min(months) and "date" in map(kind_of, before) and not is_span:
                return None  # Its rows are dated, so 1 to 12 head something else.
            if not years or len(row) <= min(months):
                continue
            key = " ".join(cell_text(cell) for cell in before if cell not in years)
            place = f"{grid.row_word} {row_number}"
            entries += [_Entry(years[0], month, (row_number,), place) for month in order]
            cells += [[cell_at(row, at), key] for at in months]
            numbers += [row_number] * 12
        if entries:
            dates, notices = _dates(entries)
            rows = _titles(grid.rows[:top])
            rows.append(["month", "value", "series"])
            rows += [[date, *rest] for date, rest in zip(dates, cells, strict=True)]
            return replace(grid, rows=rows, numbers=numbers, merged={}, notices=notices)
    return None


def _has_full_dates(rows: list[list[Cell]]) -> bool:
    """Tell whether most rows of numbers have a date of their own."""
    data = [row[:_WIDEST] for row in rows[:HEAD_ROWS] if any(map(number, row[:_WIDEST]))]
    dated = [any(kind_of(c) == "date" and not first_year(c) for c in row) for row in data]
    return 2 * sum(dated) > len(dated)


def _under_row_of_years(grid: Grid) -> Grid | None:
    """Turn a table that is headed by a row of years and a row of months."""
    for top, (above, header) in enumerate(pairwise(grid.rows[:HEAD_ROWS])):
        if sum(map(_is_month_name, above)) > 1:
            above, header = header, above
        months = {at: month for at, cell in enumerate(header) if (month := month_number(cell))}
        are_named = sum(map(_is_month_name, header)) > 2
        if not (are_named or (len(months) > 2 and _are_consecutive(list(months.values())))):
            continue
        are_years = all(_year(cell) for at in months if (cell := cell_at(above, at)) != "")
        if are_years and any(map(_year, above[: min(months) + 1])):
            below = grid.rows[top + 2 :]
            if header in below or _has_full_dates(below):
                return None
            return with_joined_dates(turned(grid, top))
    return None


def _beside_columns_of_years(grid: Grid) -> Grid | None:
    """Unfold a table with a row for each month and a column for each year."""
    rows = grid.rows[:HEAD_ROWS]
    names = ((n, at) for n, row in enumerate(rows) for at, c in enumerate(row) if _is_month_name(c))
    first, month_at = next(names, (0, 0))
    top = next((n for n in reversed(range(first)) if any(map(_year, rows[n]))), None)
    if top is None or _year(cell_at(rows[top], month_at)) or _has_full_dates(grid.rows[first:]):
        return None
    years = {at: year for at, cell in enumerate(rows[top]) if (year := _year(cell))}
    if any(at < month_at and cell_at(rows[first], at) == "" for at in years):
        return None  # The year stands over the months, in a row of its own.
    if all(
        _goes_on(year, [cell_at(row, at) for row in rows[first : first + 2]])
        for at, year in years.items()
    ):
        return None  # It is a whole year's row, in a table that has a column of years.
    columns = turned(grid, top)
    columns.rows.insert(0, columns.rows.pop(month_at))
    columns.numbers.insert(0, columns.numbers.pop(month_at))
    table = _unfolded(columns)
    if table is None:
        return None
    titles = _titles(rows[:top])
    return replace(table, rows=titles + table.rows, numbers=grid.numbers[:top] + table.numbers)


def _goes_on(year: int, below: list[Cell]) -> bool:
    """Tell whether the cells below a year are years too: the same one, or one next to it."""
    return all(abs((_year(cell) or 0) - year) <= 1 for cell in below)


def refuse_other_years(heading: str, cells: list[Cell], dates: list[Cell]) -> None:
    """Refuse dates that a column of years contradicts. A fiscal year may be one year off."""
    if not _YEAR.fullmatch(heading):
        return
    agreeing, contradicting = 0, []
    for cell, date in zip(cells, dates, strict=True):
        year, spelt = _year(cell), spelling(date)
        if year and spelt and spelt.meanings:
            # A date may have only two digits of its year.
            near = {each % size for each in (year - 1, year, year + 1) for size in (100, 10_000)}
            if any(day[0] in near for day in spelt.meanings.values()):
                agreeing += 1
            else:
                contradicting.append((cell, date))
    if len(contradicting) > agreeing:
        cell, date = contradicting[0]
        raise UndatedError(
            f"{quoted(date)} was taken as a date, but its row has {quoted(cell)} under "
            f"{quoted(heading)}. Name the column of dates with --date-column."
        )


def _titles(rows: list[list[Cell]]) -> list[list[Cell]]:
    return [[" ".join(map(cell_text, row))] for row in rows]


def with_joined_dates(grid: Grid) -> Grid | None:
    """Join a column of months and their years into a first column of dates."""
    rows = [row[:_WIDEST] for row in grid.rows[:300]]
    width = max(map(len, rows))
    with_years = [at for at in range(width) if any(_year(cell_at(row, at)) for row in rows)]
    pairs = [
        (_evidence(rows, monthly, year_at, month_at), year_at, month_at)
        for month_at in (range(width) if with_years else ())
        if (monthly := _monthly_rows(rows, month_at))
        for year_at in with_years
        if _may_pair(rows, monthly, year_at, month_at)
    ]
    return _joined(grid, *max(pairs)[1:]) if pairs else None


def _evidence(
    rows: list[list[Cell]], monthly: list[list[Cell]], year_at: int, month_at: int
) -> tuple[int, ...]:
    """Rank a column of years, by the weightiest evidence first."""
    years = {cell for row in monthly if _year(cell := cell_at(row, year_at))}
    is_headed = _is_headed(rows, year_at, _YEAR)
    repeats = 2 * len(years) <= len(monthly) + 1  # As prices do not.
    is_calendar = not any(map(first_year, years))
    is_beside = abs(year_at - month_at) == 1
    return is_headed and bool(years), repeats, bool(years), is_calendar, is_beside, -year_at


def _monthly_rows(rows: list[list[Cell]], month_at: int) -> list[list[Cell]]:
    """Return the rows that have a month in a column, if it is a column of months."""
    filled = [row for row in rows if sum(cell != "" for cell in row) > 1]
    months = [month_number(cell_at(row, month_at)) for row in filled]
    monthly = [row for row, month in zip(filled, months, strict=True) if month]
    are_named = sum(_is_month_name(row[month_at]) for row in monthly) > 2
    return monthly if len(set(months)) > 2 and (are_named or 2 * len(monthly) > len(filled)) else []


def _is_headed(rows: list[list[Cell]], at: int, heading: re.Pattern[str]) -> bool:
    return any(heading.fullmatch(cell_text(cell_at(row, at))) for row in rows[:HEAD_ROWS])


def _may_pair(
    rows: list[list[Cell]], monthly: list[list[Cell]], year_at: int, month_at: int
) -> bool:
    """Tell whether a column holds the months' years. A price of 2010 looks like a year too."""
    dated = [row for row in monthly if _year(cell_at(row, year_at))]
    is_before_values = any(any(map(number, row[max(year_at, month_at) + 1 :])) for row in dated)
    if abs(year_at - month_at) == 1 and is_before_values:
        return True
    are_months = _is_month_name(monthly[0][month_at]) or _is_headed(rows, month_at, _MONTH)
    has_dates = any(
        DATE.search(cell_text(cell)) and kind_of(cell_at(monthly[0], at)) == "number"
        for row in rows[:HEAD_ROWS]
        for at, cell in enumerate(row)
    )
    if has_dates or not are_months:
        return False
    if not dated:  # The years have rows of their own.
        return year_at <= month_at
    return bool(first_year(dated[0][year_at])) or _is_headed(rows, year_at, _YEAR)


def _joined(grid: Grid, year_at: int, month_at: int) -> Grid:
    """Pair each month with the year in its row, or else with the last one above it."""
    width = min(max(map(len, grid.rows)), _WIDEST)
    days = [at for at in range(width) if _is_headed(grid.rows, at, _DAY)]
    day_at = [at for at in days if _holds_days(grid.rows, at, month_at)][:1]
    parts = list(dict.fromkeys([year_at, month_at, *day_at]))
    rows: list[list[Cell]] = []
    entries: dict[int, _Entry] = {}
    year: Cell = ""
    year_from = 0
    for position, row in enumerate(grid.rows):
        given, month = cell_at(row, year_at), cell_at(row, month_at)
        rest = [cell for at, cell in enumerate(row) if at not in parts]
        if year_at == month_at:
            given, month = (given, "") if _year(given) else ("", month)
        if _year(given) and given != year:
            year, year_from = given, position
        place = f"{grid.row_word} {grid.numbers[position]}"
        if (index := month_number(month)) and _year(given or year):
            labels = [cell for cell in rest if cell != "" and not number(cell)]
            entries[position] = _Entry(year, index, (year_from, *labels), place, given == "")
        elif _is_month_name(month) and given == "" and any(map(number, rest)):
            raise UndatedError(
                f"In {place}, {quoted(month)} has no year beside it or above it. Write the year "
                "at its first month, or each date in full, as 2020-09."
            )
        text = f"{cell_text(given)} {cell_text(month)}".strip()
        if first_year(given) and month == "":  # 2011/12 must not pass for December.
            text = f"{first_year(given)} marketing year"
        elif year_at == month_at and year and month and not entries and any(map(number, rest)):
            text = (
                f"{cell_text(year)} {text}"  # A mistyped first month must not pass for a heading.
            )
        rows.append([text, *rest])
    dates, notices = _dates(list(entries.values()))
    for position, date in zip(entries, dates, strict=True):
        day = [cell_text(cell_at(grid.rows[position], at)) for at in day_at]
        rows[position][0] = "-".join([date, *day])

    def moved(position: int) -> int:
        return 1 + position - sum(part < position for part in parts)

    merged = {
        row_number: [range(moved(s.start), moved(s.stop)) for s in spans if s.start not in parts]
        for row_number, spans in grid.merged.items()
    }
    return replace(grid, rows=rows, merged=merged, notices=notices)


def _holds_days(rows: list[list[Cell]], at: int, month_at: int) -> bool:
    """Tell days of the month from days of the week."""
    monthly = (row for row in rows[:HEAD_ROWS] if month_number(cell_at(row, month_at)))
    return any(cell_text(cell_at(row, at))[:1].isdigit() for row in monthly)
