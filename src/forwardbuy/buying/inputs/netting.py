"""Net the lines of a file of quantities into an amount for each month, and account for each."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from math import fsum
from typing import NamedTuple

import pandas as pd

from forwardbuy.buying.inputs.lines import Line
from forwardbuy.errors import ForwardbuyError


class Outcome(StrEnum):
    """What became of one of an item's lines."""

    COUNTED = "counted"
    LATE = "late"
    LEFT_OUT = "left out"


class Entry(NamedTuple):
    """A line with its outcome, and the month that it counts in or the reason why it does not."""

    line: Line
    outcome: Outcome
    month: int | None = None
    reason: str = ""


def as_period(month: int) -> pd.Period:
    """Return the month that has this ordinal."""
    return pd.Period(ordinal=month, freq="M")


def _entry(line: Line, this_month: int | None, keeps_overdue: bool) -> Entry:
    if line.left_out:
        return Entry(line, Outcome.LEFT_OUT, reason=line.left_out)
    if this_month is None and line.month is None and not line.fault:
        return Entry(line, Outcome.LEFT_OUT, reason="past due, in no month")
    is_past = this_month is not None and line.month is not None and line.month < this_month
    if is_past and not keeps_overdue:
        return Entry(line, Outcome.LEFT_OUT, reason="in a month that is past")
    if line.fault:
        raise ForwardbuyError(f"In row {line.row}, {line.fault}")
    if is_past or line.month is None:
        return Entry(line, Outcome.LATE if line.quantity else Outcome.COUNTED, this_month)
    return Entry(line, Outcome.COUNTED, line.month)


def as_stock(line: Line) -> Entry:
    """Decide what becomes of a row of stock."""
    if line.left_out:
        return Entry(line, Outcome.LEFT_OUT, reason=line.left_out)
    if line.fault:
        raise ForwardbuyError(f"In row {line.row}, {line.fault}")
    return Entry(line, Outcome.COUNTED)


def netted(lines: Iterable[Line], this_month: int | None, keeps_overdue: bool) -> list[Entry]:
    """Decide what becomes of each of an item's lines. A back-test has no `this_month`.

    With `keeps_overdue`, as for deliveries, a line of a past month is still to come. Otherwise it
    is taken as met, unless it stands under a heading such as Past due.
    """
    return [_entry(line, this_month, keeps_overdue) for line in lines]


def monthly_sums(entries: Iterable[Entry], reaching: Iterable[int] = ()) -> pd.Series:
    """Return each month's sum, with 0 in the gaps and out to the months that it must reach."""
    quantities: dict[int, list[float]] = defaultdict(list, {month: [] for month in reaching})
    for entry in entries:
        if entry.month is not None:
            quantities[entry.month].append(entry.line.quantity)
    months = range(min(quantities, default=0), max(quantities, default=-1) + 1)
    index = pd.PeriodIndex.from_ordinals(list(months), freq="M", name="month")
    return pd.Series([fsum(quantities[month]) for month in months], index, float)


def totals_by(labelled: Iterable[tuple[str, float]]) -> dict[str, float]:
    """Return the sum of the quantities under each label that is not empty."""
    totals: dict[str, float] = defaultdict(float)
    for label, quantity in labelled:
        if label:
            totals[label] += quantity
    return totals


@dataclass
class Account:
    """What became of all of a file's lines. `columns` says in words which columns were used."""

    file: str
    columns: str
    line_count: int
    _outcomes: dict[int, Outcome] = field(default_factory=dict)
    _of_stopped_items: set[int] = field(default_factory=set)

    def record(self, entries: Iterable[Entry]) -> None:
        """Note an item's lines. One that several items share is one line still."""
        self._outcomes.update((id(entry.line), entry.outcome) for entry in entries)

    def expect(self, lines: Iterable[Line]) -> None:
        """Note lines that belong to an item, which may be stopped before they are netted."""
        self._of_stopped_items.update(map(id, lines))

    def __str__(self) -> str:
        counts = Counter(self._outcomes.values())
        stopped = len(self._of_stopped_items - self._outcomes.keys())
        others = self.line_count - counts.total() - stopped
        counted = counts[Outcome.COUNTED] + counts[Outcome.LATE]
        return (
            f"{self.file}: {self.columns}. Of {self.line_count:,} "
            f"{'line' if self.line_count == 1 else 'lines'}: {counted:,} counted "
            f"({counts[Outcome.LATE]:,} late), {counts[Outcome.LEFT_OUT]:,} left out, {others:,} "
            f"for other items{f', {stopped:,} for items that stopped' if stopped else ''}."
        )
