"""A dated file of demand, open orders or earmarks, whose numbers are quantities and not prices."""

import re
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from forwardbuy.buying.reading.headings import folded
from forwardbuy.buying.reading.units import currencies_in
from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.files.cells import Column, quoted
from forwardbuy.prices.files.choosing import (
    SeriesChoiceError,
    choose,
    holds_prices,
    summaries,
    with_code,
)
from forwardbuy.prices.files.monthly import MonthlyPrices, read_column
from forwardbuy.prices.files.options import ReadOptions

_DUE = re.compile(r"(?i)\b(due|deliver|expected|eta\b|arriv|promised|need|required)")
_PLACED = re.compile(r"(?i)\b(order(ed)?|po|placed|created|issued?)\b")
_UNLIKELY = re.compile(r"(?i)\b(stock|inventory|on hand|costs?)\b|^(po|line)$|\b(no\.?|number|id)$")
# Rows that differ under these headings are never taken together.
_SEPARATING = re.compile(
    r"(?i)^(item|material|commodity|product|part|article|sku|units?|uom|status)\b"
)


class Material(NamedTuple):
    """An item's name in a list, its --series, and the names of the price file's other series."""

    item: str | None
    series: str | None
    others: frozenset[str]


def _split(column: Column, heading: str) -> list[Column]:
    """Return the rows under each label of a text column. An empty cell repeats the one above."""
    entries, spellings, label = defaultdict(list), dict[str, str](), ""
    for entry, position in enumerate(column.positions):
        if text := column.table.labels[heading][position]:
            label = spellings.setdefault(text.casefold(), text)
        entries[label].append(entry)
    if len(spellings) <= 1:
        return [replace(column, names=[*column.names, *spellings.values()])]
    return [
        replace(column.rows(rows), names=[label, *column.names]) for label, rows in entries.items()
    ]


def _alike_parts(column: Column) -> list[Column]:
    parts = [column]
    for heading in filter(_SEPARATING.search, column.table.labels):
        parts = [smaller for part in parts for smaller in _split(part, heading)]
    return parts


def quantity_columns(columns: list[Column]) -> list[Column]:
    """Return the series of a file that could be quantities, each of one material and unit."""
    kept = [c for c in columns if not holds_prices(c) and not currencies_in([c.heading])]
    if not kept:
        raise ForwardbuyError(f"{quoted(columns[0].heading)} holds money, not quantities.")
    kept = [column for column in kept if not _UNLIKELY.search(column.heading)] or kept
    return [part for column in kept for part in _alike_parts(column)]


def _column_of(material: Material, columns: list[Column]) -> Column:
    """Return the series that is named as the item is, or as its prices are, or the only one."""
    if material.item and len(named := with_code(columns, material.item)) == 1:
        return named[0]
    for name in (material.series, None):
        try:
            column = choose(columns, name)[0]
        except SeriesChoiceError:
            continue
        if name is None and material.others.intersection(map(folded, column.names)):
            break
        return column
    raise ForwardbuyError(
        f"It has {'; '.join(summaries(columns)[:8])}, and none is clearly this item's. Name the "
        "right one as the item or its prices are named, with a 0 if nothing is due."
    )


def _check_dates(column: Column, are_deliveries: bool) -> None:
    """Refuse dates that say when an order was placed, and not when the goods are due."""
    heading, *others = column.date_headings or [""]
    if _DUE.search(heading):
        return
    if due := [other for other in others if _DUE.search(other)]:
        raise ForwardbuyError(
            f"It could be dated by {quoted(heading)} or by {quoted(due[0])}. Keep only the column "
            "that says when the goods are due."
        )
    if are_deliveries and _PLACED.search(heading):
        raise ForwardbuyError(
            f"{quoted(heading)} says when orders were placed. Give the dates on which they are "
            'due, under a heading such as "Due date".'
        )


def read_quantities(
    columns: list[Column], options: ReadOptions, material: Material, are_deliveries: bool
) -> MonthlyPrices:
    """Return a quantity for each month. Rows are never averaged or merged, as prices' are."""
    column = _column_of(material, columns)
    _check_dates(column, are_deliveries)
    # Any rule for duplicates lets the file be read far enough to count its rows.
    monthly = read_column(column, replace(options, pool=False, weights=None, duplicates="first"))
    if monthly.row_count > len(monthly.prices):
        raise ForwardbuyError("It has several rows a month. Give each month's total.")
    if len(columns) > 1 or len(column.table.amounts) > 1:
        chosen = f"The quantities are those of {summaries([column])[0]}."
        return replace(monthly, notices=[chosen, *monthly.notices])
    return monthly
