"""From a series that was found in a file to its months, without its totals and duplicates."""

import re
from collections import defaultdict
from statistics import fmean

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import TOTAL, Column, cell_text, quoted
from forwardbuy.files.dates import Day, kind_of, mentions_date, resolve_dates, time_of
from forwardbuy.files.guessing.choosing import pooling_notices, quantities, weighting_offer
from forwardbuy.files.midnights import local_days
from forwardbuy.files.monthly import MONTHS_NEEDED, MonthlyPrices, monthly_means, traded_rows
from forwardbuy.files.numbers import is_missing, number, resolve_numbers
from forwardbuy.files.options import ReadOptions

_SUMMARY = re.compile(
    rf"total|average|\b(?:{TOTAL.pattern}|avg|mean|min|max|median|annual|count|ytd)\b|합계|평균|소계"
    r"|\b(?:marketing year|\d{4} year)$",
    re.IGNORECASE,
)
# An hour or a quarter of one starts at a round time. A purchase order is entered at any.
_SLOT = re.compile(r"(?<![\d:+-])\d\d?:\d[05](?::00|(?!:))")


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
    if len(values) > 1 and values == [year for year, _, _ in days]:
        raise ForwardbuyError("Each price equals its year, so the years were taken for prices.")
    weights = None
    if options.weights:  # Goods may have been delivered free, so a price of 0 counts.
        weights, weight_notices = quantities(column, options.weights, options.decimal_mark)
        notices += weight_notices
    else:
        # Before the rows of one day are merged, which would hide a 0 in their mean.
        times = _times_apart(column, days, values) if not options.duplicates else [""] * len(days)
        are_slots = any(times) and all(map(_SLOT.search, filter(None, times)))
        kept, zero_notices = traded_rows(column, days, values, are_parts_of_days=are_slots)
        column, notices = column.rows(kept), notices + zero_notices
        days, values = [days[at] for at in kept], [values[at] for at in kept]
        if not options.pool:
            settled, duplicate_notices = _without_duplicates(
                column, days, [times[at] for at in kept], values, options.duplicates
            )
            days, values = [day for day, _ in settled], list(settled.values())
            notices += duplicate_notices
    monthly = monthly_means(column, days, values, weights, notices, all_days)
    if len(present) > len(monthly.prices) and not options.weights:
        monthly.notices.extend(weighting_offer(column))
    return monthly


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
            raise ForwardbuyError(f"The data are {kinds[first]}, as {where} shows. {MONTHS_NEEDED}")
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


def _times_apart(column: Column, days: list[Day], values: list[float]) -> list[str]:
    """Return each row's time of day, if some day has several prices. Otherwise no time matters."""
    if len(set(zip(days, values, strict=True))) == len(set(days)):
        return [""] * len(days)
    return list(map(time_of, column.dates))


def _without_duplicates(
    column: Column, days: list[Day], times: list[str], values: list[float], keep: str | None
) -> tuple[dict[tuple[Day, str], float], list[str]]:
    """Return one value for each day and time. Of differing ones, `keep` the first, last or mean."""
    moments = list(zip(days, times, strict=True))
    if len({day[:2] for day in days}) == len(days):
        return dict(zip(moments, values, strict=True)), []
    whole_months = {day[:2] for day in days if not day[2]}
    positions = defaultdict(list)
    for position, (day, time) in enumerate(moments):
        positions[((*day[:2], 0), "") if day[:2] in whole_months else (day, time)].append(position)
    settled, conflicts = {}, 0
    for moment, (first, *others) in sorted(positions.items()):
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
            settled[moment] = fmean(given)
        else:
            settled[moment] = given[-1] if keep == "last" else given[0]
    if len(settled) == len(days):
        return settled, []
    how = f"; {conflicts} that differ were settled by taking the {keep}" if conflicts else ""
    return settled, [f"Duplicate rows counted once: {len(days) - len(settled)}{how}."]
