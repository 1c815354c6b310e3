"""A dated file of demand, open orders or earmarks, whose numbers are quantities and not prices."""

import re
from dataclasses import replace

from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.files.cells import Column, quoted
from forwardbuy.prices.files.choosing import SeriesChoiceError, choose, holds_prices, summaries
from forwardbuy.prices.files.monthly import MonthlyPrices, read_column
from forwardbuy.prices.files.options import ReadOptions

_DUE = re.compile(r"(?i)\b(due|deliver|expected|eta\b|arriv|promised|need|required)")
_PLACED = re.compile(r"(?i)\b(order(ed)?|po|placed|created|issued?)\b")


def _quantity_column(columns: list[Column], series: str | None) -> Column:
    """Return the one column of quantities, or of several, that of the prices' `series`."""
    quantities = [column for column in columns if not holds_prices(column)]
    if not quantities:
        raise ForwardbuyError(f"{quoted(columns[0].heading)} holds prices, not quantities.")
    for name in (None, series):
        try:
            return choose(quantities, name)[0]
        except SeriesChoiceError:
            continue
    raise ForwardbuyError(
        f"It has several series of numbers: {'; '.join(summaries(quantities)[:8])}. Keep one, or "
        "head the right one as the prices' series is named."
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
    columns: list[Column], options: ReadOptions, series: str | None, are_deliveries: bool
) -> MonthlyPrices:
    """Return a quantity for each month. Rows are never averaged or merged, as prices' are."""
    column = _quantity_column(columns, series)
    _check_dates(column, are_deliveries)
    # Any rule for duplicates lets the file be read far enough to count its rows.
    monthly = read_column(column, replace(options, pool=False, weights=None, duplicates="first"))
    if monthly.row_count > len(monthly.prices):
        raise ForwardbuyError("It has several rows a month. Give each month's total.")
    if len(columns) > 1:
        chosen = f"The quantities are those of {summaries([column])[0]}."
        return replace(monthly, notices=[chosen, *monthly.notices])
    return monthly
