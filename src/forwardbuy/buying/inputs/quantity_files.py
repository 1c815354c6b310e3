"""A dated file of demand, open orders or earmarks, whose numbers are quantities and not prices."""

import re
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from forwardbuy.buying.inputs.headings import THOUSANDS, folded
from forwardbuy.buying.inputs.units import currencies_in
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import QUANTITY, Column, quoted
from forwardbuy.files.choosing import (
    SeriesChoiceError,
    choose,
    holds_prices,
    summaries,
    with_code,
)
from forwardbuy.files.monthly import MonthlyPrices, read_column
from forwardbuy.files.options import ReadOptions

_DUE = re.compile(r"(?i)\b(due|deliver|expected|eta\b|arriv|promised|need|required)")
_PLACED = re.compile(r"(?i)\b(order(ed)?|po|placed|created|issued?)\b")
_UNLIKELY = re.compile(r"(?i)\b(stock|inventory|on hand|costs?)\b|^(po|line)$|\b(no\.?|number|id)$")
_MAYBE_MONEY = re.compile(r"(?i)(line |net )?(amount|total|value)")
_MATERIAL = re.compile(r"(?i)^(item|material|commodity|product|part|article|sku)\b")
_STATUS = re.compile(r"(?i)\bstatus\b")
_ENDED = re.compile(r"(?i)\b(cancel|void|reject|closed|complete|received|delivered)")
_NOT_YET = re.compile(r"(?i)\b(not|to be)\b")
# Rows that differ under these headings are never taken together.
_SEPARATING = (_MATERIAL, _STATUS, re.compile(r"(?i)^(units?|uom)\b"))


class Material(NamedTuple):
    """An item's name in a list, its --series, its prices' labels, and the other series' names."""

    item: str | None
    series: str | None
    price_labels: list[str]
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
    for heading in column.table.labels:
        if any(pattern.search(heading) for pattern in _SEPARATING):
            parts = [smaller for part in parts for smaller in _split(part, heading)]
    return parts


def _labels_under(pattern: re.Pattern[str], column: Column) -> list[str]:
    """Return what a series' rows say in the text columns whose headings fit `pattern`."""
    beside = [texts for heading, texts in column.table.labels.items() if pattern.search(heading)]
    return sorted({texts[position] for texts in beside for position in column.positions} - {""})


def _names_another(material: Material, column: Column) -> bool:
    """Tell whether the rows name a material, and not by a whole name of this one."""
    labelled = replace(column, names=_labels_under(_MATERIAL, column))
    names = filter(None, [material.item, material.series, *material.price_labels])
    return bool(labelled.names) and not any(with_code([labelled], name) for name in names)


def quantity_columns(columns: list[Column]) -> list[Column]:
    """Return the series of a file that could be quantities, each of one material and unit."""
    kept = [c for c in columns if not holds_prices(c) and not currencies_in([c.heading])]
    if not kept:
        raise ForwardbuyError(f"{quoted(columns[0].heading)} holds money, not quantities.")
    kept = [column for column in kept if not _UNLIKELY.search(column.heading)] or kept
    if any(QUANTITY.match(column.heading) for column in kept):
        kept = [column for column in kept if not _MAYBE_MONEY.fullmatch(column.heading)]
    return [part for column in kept for part in _alike_parts(column)]


def column_of(material: Material, columns: list[Column]) -> Column:
    """Return the series that is named as the item is, or as its prices are, or the only one."""
    if material.item and len(named := with_code(columns, material.item)) == 1:
        return named[0]
    candidates = columns
    # A file of one material, given for one item, may call it by any name.
    if material.item or len(columns) > 1:
        candidates = [column for column in columns if not _names_another(material, column)]
    for name in (material.series, None) if candidates else ():
        try:
            column = choose(candidates, name)[0]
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


def _check_still_due(column: Column) -> None:
    for status in _labels_under(_STATUS, column):
        if _ENDED.search(status) and not _NOT_YET.search(status):
            raise ForwardbuyError(
                f"Its rows are marked {quoted(status)}. Give only what is still to come, without "
                "that status, or a 0 if nothing is."
            )


def read_quantities(
    column: Column, options: ReadOptions, has_others: bool, are_deliveries: bool
) -> MonthlyPrices:
    """Return a quantity for each month. Rows are never averaged or merged, as prices' are."""
    _check_dates(column, are_deliveries)
    if are_deliveries:
        _check_still_due(column)
    if THOUSANDS.search(column.heading):
        raise ForwardbuyError(
            f"{quoted(column.heading)} counts in thousands. Convert its numbers to the unit of the "
            "stock and the prices, and change the heading."
        )
    # Any rule for duplicates lets the file be read far enough to count its rows.
    monthly = read_column(
        column, replace(options, pool=False, weights=None, duplicates="first"), are_quantities=True
    )
    if monthly.row_count > len(monthly.prices):
        raise ForwardbuyError("It has several rows a month. Give each month's total.")
    notices = []
    if has_others or len(column.table.amounts) > 1 or _labels_under(_MATERIAL, column):
        notices.append(f"The quantities are those of {summaries([column])[0]}.")
    if _MAYBE_MONEY.fullmatch(column.heading):
        notices.append(f"{quoted(column.heading)} is taken to count units, not money.")
    return replace(monthly, notices=notices + monthly.notices)
