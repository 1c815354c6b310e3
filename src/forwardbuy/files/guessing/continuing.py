"""Join a series that goes on in a table further down, under another title or heading."""

import re
from dataclasses import replace
from itertools import pairwise

from forwardbuy.files.cells import BARE_VALUE, PERIOD, PRICE, Column, Table, quoted
from forwardbuy.files.dates import spelling
from forwardbuy.files.numbers import number

_STATUS = re.compile(
    r"actuals?|final|provisional|prelim(?:inary)?|revised|estimated?s?|(?:un)?confirmed|latest"
    r"|recent|current|history|historic(?:al)?|archived?|updated?|vorläufig|endgültig|provisoires?"
    r"|définitifs?|잠정|확정"
)
_FILLER = re.compile(r"unit|average|avg|mean|monthly|daily|weekly|data|figures|costs?|prices")


def _subject(text: str) -> frozenset[str]:
    """Return the words that could name an item, a unit or a currency."""
    general = (_STATUS, _FILLER, PRICE, PERIOD, BARE_VALUE)
    words = re.findall(r"\w+|[$€£¥₩%]", text.casefold())
    return frozenset(word for word in words if not any(kind.fullmatch(word) for kind in general))


def _titles(column: Column) -> set[frozenset[str]]:
    return set(filter(None, map(_subject, column.context.split("; "))))


def _item(column: Column) -> tuple[frozenset[str], frozenset[str]]:
    """Return what a series' heading says, and what its other names say beyond the titles."""
    return _subject(column.heading), _subject(" ".join(column.names)) - _subject(column.context)


def _days(column: Column) -> set[frozenset[tuple[int, int, int]]]:
    pairs = zip(map(spelling, column.dates), column.values, strict=True)
    return {frozenset(date.meanings.values()) for date, value in pairs if date and number(value)}


def _follows(earlier: Column, later: Column) -> bool:
    """Tell whether a series stands below another in one sheet, mostly with other dates."""
    if later.table is earlier.table or later.sheet != earlier.sheet or not later.heading:
        return False
    if later.numbers[0] <= earlier.numbers[-1]:
        return False
    days, later_days = _days(earlier), _days(later)
    return 2 * len(days & later_days) < min(len(days), len(later_days))


def are_consecutive(columns: list[Column]) -> bool:
    """Tell whether series stand one below another, and could be the parts of one."""
    return all(_follows(earlier, later) for earlier, later in pairwise(columns))


def whole_series(column: Column, columns: list[Column], name: str | None) -> list[Column]:
    """Return all the parts of a series, in order. A `name` such as Provisional asks for one."""
    if any(map(_STATUS.fullmatch, re.findall(r"\w+", (name or "").casefold()))):
        return [column]
    item = _item(column)
    parts = [
        c for c in columns if c is column or (c.table is not column.table and _item(c) == item)
    ]
    if not any(part is column for part in parts):
        return [column]
    names_nothing_new = all(_titles(part) <= _titles(parts[0]) for part in parts)
    return parts if names_nothing_new and are_consecutive(parts) else [column]


def joined(parts: list[Column]) -> Column:
    """Return one series under its first part's names, with the columns that all parts have."""
    first, tables = parts[0], [part.table for part in parts]
    table = Table(
        {
            heading: [part.table.labels[heading][at] for part in parts for at in part.positions]
            for heading in first.table.labels
            if all(heading in table.labels for table in tables)
        },
        {
            heading: [part.table.amounts[heading][at] for part in parts for at in part.positions]
            for heading in first.table.amounts
            if all(heading in table.amounts for table in tables)
        },
    )
    dates = [date for part in parts for date in part.dates]
    notices = list(dict.fromkeys(notice for part in parts for notice in part.notices))
    notices += [
        f"The table from {part.place(0)} on ({quoted('; '.join(part.names))}) was taken to "
        "continue the one above. --series takes either alone, by its number in --list."
        for part in parts[1:]
    ]
    return replace(
        first,
        dates=dates,
        values=[value for part in parts for value in part.values],
        numbers=[row_number for part in parts for row_number in part.numbers],
        positions=list(range(len(dates))),
        table=table,
        notices=notices,
    )
