"""From one series' cells to one value a month."""

import datetime
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import TypeVar

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Column, cell_text
from forwardbuy.files.dates import Day, month_ordinal
from forwardbuy.model.prices import describe_months

Key = TypeVar("Key", int, Day)

_CHANGE = re.compile(
    r"_(?:PC1|PCH|PCA|CHG|CH1|CCH|CCA|LOG)(?:\b|_)|(?i:(?:percent|per cent|%) ?(?:change|chg))"
    r"|\b[PR]CH_[A-Z]"
)
MONTHS_NEEDED = (
    "Monthly, weekly or daily prices are needed; get the series at one of those frequencies."
)


@dataclass(frozen=True)
class MonthlyPrices:
    """A monthly series, and what its user should know of how it was read.

    `quotes` holds the daily or weekly values behind the averages, if there were any.
    `is_change` marks a series that is labelled as changes and not as levels.
    `averaging_notices` are those of the `notices` that say how the quotes were averaged.
    `labels` are the texts that may say the values' unit or currency: the names, the title and the
    last value as it is written.
    """

    prices: pd.Series
    description: str
    notices: list[str]
    quotes: pd.Series | None
    is_unfinished: bool
    is_change: bool
    averaging_notices: list[str]
    labels: list[str]


class SeriesChoiceError(ForwardbuyError):
    """No series of a file is meant, or several could be."""


def _is_change(column: Column) -> bool:
    labels = [*column.names, *re.findall(r"Units:[^;]*", column.context)]
    return any(map(_CHANGE.search, labels))


def traded_rows(
    column: Column, days: list[Day], values: list[float], are_parts_of_days: bool
) -> tuple[list[int], list[str]]:
    """Return the entries that count, and a notice of the days that are left out for a price of 0.

    A 0 for a part of a day, such as an hour, counts unless the whole day is 0.
    """
    quoted_days = {day for day in days if day[2]}
    has_quotes = len(quoted_days) > len(set(map(month_ordinal, quoted_days)))
    if not has_quotes or _is_change(column):  # A change may be 0.
        return list(range(len(days))), []
    priced_days = {day for day, value in zip(days, values, strict=True) if value}
    judged = [
        1.0 if are_parts_of_days and day in priced_days else value
        for day, value in zip(days, values, strict=True)
    ]
    is_traded, notices = days_of_trade(_as_quotes(days, judged))
    return [at for at, counts in enumerate(is_traded) if counts], notices


def monthly_means(
    column: Column,
    days: list[Day],
    values: list[float],
    weights: list[float] | None,
    notices: list[str],
    listed_days: Sequence[Day] = (),
) -> MonthlyPrices:
    """Average a series' values by month. `listed_days` may add those that have no value."""
    weights, notices = weights or [1.0] * len(days), list(notices)
    by_day = _means(days, values, weights)
    by_month = _means(list(map(month_ordinal, days)), values, weights)
    index = pd.PeriodIndex.from_ordinals(list(by_month), freq="M", name="month")
    prices = pd.Series(list(by_month.values()), index, float, column.names[0])
    _check_frequency(np.diff(list(by_month)))
    quotes, is_unfinished, averaging_notices = None, False, list[str]()
    if len(by_day) > len(by_month):
        quotes = _as_quotes(list(by_day), list(by_day.values())).rename(prices.name)
        is_unfinished, averaging_notices = _describe_averaging(list(quotes.index.date), len(prices))
        notices += averaging_notices
    first, last = (month_ordinal(end(listed_days or days)) for end in (min, max))
    if missing := [month for month in range(first, last + 1) if month not in by_month]:
        gaps = pd.PeriodIndex.from_ordinals(missing, freq="M", name="month")
        notices.append(f"Missing months, with no value: {describe_months(gaps)}.")
    if is_change := _is_change(column):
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


def _as_quotes(days: list[Day], values: list[float]) -> pd.Series:
    dates = [datetime.date(year, month, day or 1) for year, month, day in days]
    return pd.Series(values, pd.DatetimeIndex(dates))


def days_of_trade(quotes: pd.Series) -> tuple[list[bool], list[str]]:
    """Tell which quotes count: not the 0 that exports write for a holiday, but a negative one."""
    zeros = quotes.index[quotes == 0]
    if len(zeros) in (0, len(quotes)):
        return [True] * len(quotes), []
    return list(quotes != 0), [
        f"Quotes of 0 are left out as days without trade: {len(zeros)}, the last on "
        f"{zeros.max():%Y-%m-%d}."
    ]


def _means(keys: list[Key], values: list[float], weights: list[float]) -> dict[Key, float]:
    """Return each key's weighted mean, in order. An entry of no weight counts as absent."""
    entries = defaultdict(list)
    for key, value, weight in zip(keys, values, weights, strict=True):
        if weight:
            entries[key].append((value, weight))
    return {
        key: fmean(*zip(*pairs, strict=True)) if len(pairs) > 1 else pairs[0][0]
        for key, pairs in sorted(entries.items())
    }


def _check_frequency(steps: np.ndarray) -> None:
    if len(steps) >= 2 and np.median(steps) >= 3 and np.mean(steps == 1) < 0.1:
        step = int(np.median(steps))
        kind = {3: "quarterly", 6: "half-yearly", 12: "annual"}.get(step, "sparse")
        hint = " If day and month were swapped, use --date-order." if step == 12 else ""
        raise ForwardbuyError(f"The data are {kind}: {step} months apart. {MONTHS_NEEDED}{hint}")


def _describe_averaging(dates: list[datetime.date], months: int) -> tuple[bool, list[str]]:
    """Say what was averaged, and whether more quotes are due in the last month."""
    step = int(np.median(np.diff([date.toordinal() for date in dates])))
    kind = "daily " if step <= 3 else "weekly " if step == 7 else ""
    notices = [f"{len(dates):,} {kind}quotes were averaged into {months:,} months."]
    last = dates[-1]
    due = pd.Timestamp(last) + (pd.offsets.BDay() if step <= 3 else pd.Timedelta(days=step))
    if is_unfinished := bool(step < 28 and due.month == last.month):
        notices.append(
            f"The last month, {last:%Y-%m}, is unfinished: its average has quotes only to {last}."
        )
    return is_unfinished, notices
