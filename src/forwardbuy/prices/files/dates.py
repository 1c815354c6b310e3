"""Settle what a whole column of dates means, or say why it cannot be settled."""

import datetime
import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.files.cells import Cell, Column, cell_text, quoted
from forwardbuy.prices.files.spellings import ORDERS, Day, spelling

_DAYS_TO_1904 = 1462
_WORDS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


def from_1904(cell: Cell) -> Cell:
    """Turn a day number of a workbook's 1904 system into one of the usual 1900 system."""
    text = cell_text(cell)
    is_day_number = re.fullmatch(r"\d{5}(?:\.\d+)?", text) and spelling(cell)
    return float(text) + _DAYS_TO_1904 if is_day_number else cell


def only_order(cells: list[Cell]) -> str | None:
    """Return the order of day, month and year, if just one fits all the dates."""
    meanings = [spelt.meanings for spelt in map(spelling, set(cells)) if spelt and spelt.meanings]
    fitting = set(ORDERS).intersection(*meanings)
    return fitting.pop() if len(fitting) == 1 else None


def resolve_dates(column: Column, order: str | None) -> tuple[list[Day], list[str]]:
    """Return every date of a column that holds nothing else, and notices of what was inferred."""
    order = order or column.table.date_order
    try:
        return _remembered(tuple(column.dates), order)
    except ForwardbuyError:
        return _resolved(column, order)  # To be refused with this column's own rows.


@lru_cache(maxsize=8)
def _remembered(dates: tuple[Cell, ...], order: str | None) -> tuple[list[Day], list[str]]:
    """Parse once the dates that a file's series share."""
    return _resolved(Column([], list(dates), [], [0] * len(dates)), order)


def _resolved(column: Column, order: str | None) -> tuple[list[Day], list[str]]:
    cells = _with_octobers(column.dates)
    meanings = [spelt.meanings if (spelt := spelling(cell)) else {} for cell in cells]
    refuse_half_converted(column)
    possible = [order] if order else list(ORDERS)
    narrowed_at = 0
    for position, meaning in enumerate(meanings):
        left = [candidate for candidate in possible if candidate in meaning]
        if not left:
            cause = (
                f"--date-order {order}"
                if order
                else f"{quoted(cells[narrowed_at])} in {column.place(narrowed_at)}"
            )
            raise ForwardbuyError(
                f"The date {quoted(cells[position])} in {column.place(position)} is not written "
                f"{_WORDS[possible[0]]}, as {cause} implies. Write all dates in one way."
            )
        narrowed_at, possible = (position if left != possible else narrowed_at), left
    # Keyed by what they say, so that orders which agree count as one.
    orders_by_days = {tuple(meaning[name] for meaning in meanings): name for name in possible[::-1]}
    options = {name: _with_centuries(days) for days, name in orders_by_days.items()}
    notices, chosen = [], next(iter(options))
    if len(options) > 1:
        example = next(p for p in range(len(cells)) if len({d[p] for d in orders_by_days}) > 1)
        chosen = _evident_order(options, column, example)
        notices.append(
            f"Dates such as {quoted(cells[example])} were read {_WORDS[chosen]}, since only that "
            "gives a regular series. --date-order overrides this."
        )
    days = options[chosen]
    if any(meaning[chosen][0] < 100 for meaning in meanings):
        if len(days) > 2 and not days[0][2] and np.median(np.abs(np.diff(_months(days)))) >= 12:
            raise ForwardbuyError(
                f"Dates such as {quoted(cells[0])} in {column.place(0)} have no year, or are a "
                "year apart. Write them in full, as 2012-01-15."
            )
        notices.append(f"Two-digit years were read as {min(days)[0]} to {max(days)[0]}.")
    return days, notices


def _months(days: Sequence[Day]) -> np.ndarray:
    return np.array([12 * year + month for year, month, _ in days])


def _with_octobers(cells: list[Cell]) -> list[Cell]:
    """Restore the zero that a spreadsheet drops from 2012.10, where January is 2012.01."""
    texts = [cell_text(cell) for cell in cells]
    if not any(re.fullmatch(r"\d{4}\.0[1-9]", text) for text in texts):
        return cells
    return [text + "0" if re.fullmatch(r"\d{4}\.1", text) else text for text in texts]


def refuse_half_converted(column: Column) -> None:
    """Excel swaps day and month where it can, and leaves the other dates as text."""
    converted = {p: cell for p, cell in enumerate(column.dates) if isinstance(cell, datetime.date)}
    days = {date.day for date in converted.values()}
    spelt = enumerate(map(spelling, column.dates if converted else []))
    left = [position for position, date in spelt if date and 0 < len(date.meanings) < len(ORDERS)]
    doubtful = [position for position, date in converted.items() if date.day != date.month]
    # A series on the 1st of each month, with a few dates typed in, is no such case.
    if doubtful and left and max(days) <= 12 and (len(days) > 1 or len(converted) <= len(left)):
        date = converted[doubtful[0]]
        raise ForwardbuyError(
            f"The date in {column.place(doubtful[0])} is stored as {date}, but is probably "
            f"{date.replace(month=date.day, day=date.month)}: dates such as "
            f"{quoted(column.dates[left[0]])} in {column.place(left[0])} stayed text, so the "
            "spreadsheet may have swapped day and month in all that it converted. Use the "
            "original file, or write all dates in one way."
        )


def _with_centuries(days: Sequence[Day]) -> list[Day]:
    """Complete two-digit years, so that the newest is at most ten years ahead."""
    latest = datetime.date.today().year + 10
    years = np.array([day[0] for day in days])
    is_short = years < 100
    years = np.where(is_short, latest - (latest - years) % 100, years)
    if is_short.all() and len(years) > 1:
        unwrapped = np.unwrap(years, period=100)
        if np.abs(np.diff(unwrapped)).max() <= 1:  # In order, so it may span over a century.
            years = unwrapped + (years[unwrapped.argmax()] - unwrapped.max())
    return [(int(year), month, day) for year, (_, month, day) in zip(years, days, strict=True)]


def _evident_order(options: dict[str, list[Day]], column: Column, example: int) -> str:
    """Return the only order that gives over a year of nearly consecutive months."""

    def is_regular(days: list[Day]) -> bool:
        months = np.unique(_months(days))
        return len(months) > 12 and np.mean(np.diff(months) == 1) > 0.8 and _is_steady(days)

    regular = [name for name, days in options.items() if is_regular(days)]
    if len(regular) > 1:
        regular = [n for n in regular if options[n] in (s := sorted(options[n]), s[::-1])]
    if len(regular) == 1:
        return regular[0]
    choices = [
        f"--date-order {name} for {'-'.join(f'{part:02}' for part in days[example] if part)}"
        for name, days in sorted(options.items())
    ]
    raise ForwardbuyError(
        f"The order of day and month is ambiguous in {quoted(column.dates[example])}, "
        f"{column.place(example)}. Use {', or '.join(choices)}."
    )


def _is_steady(days: list[Day]) -> bool:
    """Tell whether the months are covered, and not just a few runs of them far apart."""
    months = np.unique(_months(days))
    return bool(len(months) > (months[-1] - months[0]) / 2)
