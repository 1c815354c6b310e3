"""From a series that was found in a file to its months, without its totals and duplicates."""

import re
from collections import defaultdict
from statistics import fmean

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Column, cell_text, quoted
from forwardbuy.files.dates import Day, kind_of, mentions_date, resolve_dates
from forwardbuy.files.guessing.choosing import pooling_notices, quantities, weighting_offer
from forwardbuy.files.midnights import local_days
from forwardbuy.files.monthly import (
    _CHANGE,
    _MONTHLY,
    MonthlyPrices,
    _as_quotes,
    _check_frequency,
    _describe_averaging,
    _means,
    _ordinal,
    days_of_trade,
)
from forwardbuy.files.numbers import is_missing, number, resolve_numbers
from forwardbuy.files.options import ReadOptions
from forwardbuy.model.prices import describe_months

_SUMMARY = re.compile(
    r"total|average|\b(?:avg|mean|sum|summe|min|max|median|annual|count|ytd)\b|합계|평균|소계"
    r"|\b(?:marketing year|\d{4} year)$",
    re.IGNORECASE,
)


def read_column(column: Column, options: ReadOptions) -> MonthlyPrices:
    """Parse a series, refusing whatever cannot be settled."""
    column, skipped = _data_rows(column)
    days, date_notices = resolve_dates(column, options.date_order)
    days, time_notices = local_days(column, days)
    present = [position for position, cell in enumerate(column.values) if not is_missing(cell)]
    if not present:
        raise ForwardbuyError("The series has dates but no values. Fill them in, or get it again.")
    column, all_days, days = column.rows(present), days, [days[p] for p in present]
    values, number_notices = resolve_numbers(column, options.decimal_mark)
    notices = [*column.notices, *skipped, *date_notices, *time_notices, *number_notices]
    notices += pooling_notices(column)
    labels = [*column.names, *re.findall(r"Units:[^;]*", column.context)]
    is_change = any(map(_CHANGE.search, labels))
    quoted_days = {day for day in days if day[2]}
    has_quotes = len(quoted_days) > len(set(map(_ordinal, quoted_days)))
    # A change may be 0, and so may the price of goods that were delivered free.
    if has_quotes and not (is_change or options.weights):
        # Before the rows of one day are merged, which would hide a 0 in their mean.
        is_traded, zero_notices = days_of_trade(_as_quotes(days, values))
        kept = [at for at, counts in enumerate(is_traded) if counts]
        column = column.rows(kept)
        days, values = [days[at] for at in kept], [values[at] for at in kept]
        notices += zero_notices
    weights = [1.0] * len(days)
    if options.weights:
        weights, weight_notices = quantities(column, options.weights, options.decimal_mark)
        notices += weight_notices
    elif not options.pool:
        settled, duplicate_notices = _without_duplicates(column, days, values, options.duplicates)
        days, values, weights = list(settled), list(settled.values()), weights[: len(settled)]
        notices += duplicate_notices
    by_day = _means(days, values, weights)
    by_month = _means(list(map(_ordinal, days)), values, weights)
    index = pd.PeriodIndex.from_ordinals(list(by_month), freq="M", name="month")
    prices = pd.Series(list(by_month.values()), index, float, column.names[0])
    _check_frequency(np.diff(list(by_month)))
    quotes, is_unfinished, averaging_notices = None, False, list[str]()
    if len(by_day) > len(by_month):
        quotes = _as_quotes(list(by_day), list(by_day.values())).rename(prices.name)
        is_unfinished, averaging_notices = _describe_averaging(list(quotes.index.date), len(prices))
        notices += averaging_notices
    if len(present) > len(by_month) and not options.weights:
        notices += weighting_offer(column)
    first, last = _ordinal(min(all_days)), _ordinal(max(all_days))
    if missing := [month for month in range(first, last + 1) if month not in by_month]:
        gaps = pd.PeriodIndex.from_ordinals(missing, freq="M", name="month")
        notices.append(f"Missing months, with no value: {describe_months(gaps)}.")
    if is_change:
        notices.append("The series is labelled as a change or a transformation, not as a level.")
    return MonthlyPrices(
        prices,
        column.description,
        notices,
        quotes,
        is_unfinished,
        is_change,
        averaging_notices,
        labels=[*column.description.split("; "), cell_text(column.values[-1])],
    )


def _data_rows(column: Column) -> tuple[Column, list[str]]:
    """Drop footnotes and totals, and refuse a price that has no proper date."""
    kinds = [kind_of(cell) for cell in column.dates]
    # Among spelt-out dates a stray 5000 is a fault; Excel's serials for 1954 on are not.
    if kinds.count("date") > kinds.count("number"):
        kinds = [
            "" if kind == "number" and re.fullmatch(r"1?\d{4}", cell_text(cell)) else kind
            for kind, cell in zip(kinds, column.dates, strict=True)
        ]
    kept = [position for position, kind in enumerate(kinds) if kind in ("date", "number")]
    if not kept:
        first = next((position for position, kind in enumerate(kinds) if kind), 0)
        where = f"{quoted(column.dates[first])} in {column.place(first)}"
        if kinds[first]:
            raise ForwardbuyError(f"The data are {kinds[first]}, as {where} shows. {_MONTHLY}")
        raise ForwardbuyError(f"{where} is not a date. Write dates as 2012-01 or 2012-01-15.")
    notes, undated = [], []
    for position, (kind, date) in enumerate(zip(kinds, column.dates, strict=True)):
        if kind in ("date", "number") or number(column.values[position]) is None:
            continue
        text = cell_text(date)
        is_footnote = position > kept[-1] and not (
            re.search(r"^\d|\d$", text) or mentions_date(text)
        )
        if not (kind or is_footnote or _SUMMARY.search(text)):
            fault = f"{quoted(date)} is not a date" if text else "there is a price but no date"
            raise ForwardbuyError(
                f"In {column.place(position)}, {fault}. Write it as 2012-01 or 2012-01-15, or "
                "remove the row."
            )
        if text:
            notes.append(f"{column.place(position)} ({quoted(date)})")
        else:
            undated.append(column.place(position))
    notices = _left_out("as totals or notes", notes) + _left_out("for want of a date", undated)
    return column.rows(kept), notices


def _left_out(reason: str, places: list[str]) -> list[str]:
    if not places:
        return []
    more = f" and {len(places) - 1} more" if len(places) > 1 else ""
    return [f"Left out {reason}: {places[0]}{more}."]


def _without_duplicates(
    column: Column, days: list[Day], values: list[float], keep: str | None
) -> tuple[dict[Day, float], list[str]]:
    """Return one value for each date. Of values that differ, `keep` the first, last or mean."""
    if len({day[:2] for day in days}) == len(days):
        return dict(zip(days, values, strict=True)), []
    whole_months = {day[:2] for day in days if not day[2]}
    positions = defaultdict(list)
    for position, day in enumerate(days):
        positions[(*day[:2], 0) if day[:2] in whole_months else day].append(position)
    settled, conflicts = {}, 0
    for day, (first, *others) in sorted(positions.items()):
        given = [values[p] for p in (first, *others)]
        if differing := [p for p in others if values[p] != values[first]]:
            conflicts += 1
            if keep is None:
                raise ForwardbuyError(
                    f"The date {quoted(column.dates[first])} is duplicated with different values: "
                    f"{values[first]:.15g} in {column.place(first)} and "
                    f"{values[differing[0]]:.15g} in {column.place(differing[0])}. Remove one, or "
                    "use --duplicates first, last or mean. --pool counts every row."
                )
        if differing and keep == "mean":
            settled[day] = fmean(given)
        else:
            settled[day] = given[-1] if keep == "last" else given[0]
    if len(settled) == len(days):
        return settled, []
    how = f"; {conflicts} that differ were settled by taking the {keep}" if conflicts else ""
    return settled, [f"Duplicate rows counted once: {len(days) - len(settled)}{how}."]
