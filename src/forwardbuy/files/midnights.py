"""Tell local midnights that an export wrote in UTC from true times in UTC.

East of Greenwich, midnight on 1 January is still 31 December in UTC.
"""

import calendar
import datetime
import re

from forwardbuy.files.cells import Cell, Column, quoted
from forwardbuy.files.dates import Day

_UTC_TIME = re.compile(
    r"[T ](\d\d):([03]0)(?::00(?:\.0+)?)? ?(?:Z|UTC|GMT|(?:UTC|GMT)?\+00(?::?00)?)$", re.IGNORECASE
)
_FARTHEST_EAST = 14
"""No clock is more hours ahead of UTC."""


def _hours_to_midnight(cell: Cell) -> float | None:
    """Return how far ahead of UTC a clock is that shows midnight at a cell's time, if any is."""
    time = _UTC_TIME.search(cell) if isinstance(cell, str) else None
    if time is None:
        return None
    hours = -(int(time[1]) + int(time[2]) / 60) % 24
    return hours if hours <= _FARTHEST_EAST else None


def local_days(column: Column, days: list[Day]) -> tuple[list[Day], list[str]]:
    """Return the days that a column's dates stand for, and a notice if they may not be as written.

    Times are taken for midnights only if the calendar shows it: they are the eves of the first
    of each month and follow summer time, or the eves of Monday to Friday.
    """
    offsets = [_hours_to_midnight(cell) for cell in column.dates]
    known = {offset for offset in offsets if offset is not None}
    # One row may be the latest quote, at its true time.
    if not any(known) or offsets.count(None) > 1 or max(known) - min(known) > 1:
        return days, []
    written = [datetime.date(year, month, day or 1) for year, month, day in days]
    local = [d + datetime.timedelta(bool(o)) for d, o in zip(written, offsets, strict=True)]
    timed = [at for at, offset in enumerate(offsets) if offset is not None]
    weekdays = {written[at].weekday() for at in timed}
    local_weekdays = {local[at].weekday() for at in timed}
    has_weekends = max(weekdays) > calendar.FRIDAY
    are_month_starts = all(local[at].day == 1 for at in timed)
    follows_summer_time = len(known) > 1
    is_noon = known == {12}
    is_working_week = len(local_weekdays) > 3 and max(local_weekdays) <= calendar.FRIDAY
    moved = [at for at in timed if local[at].month != written[at].month]
    example = (moved or [at for at in timed if offsets[at]])[0]
    subject = f"Times such as {quoted(column.dates[example])} in {column.place(example)}"
    if (are_month_starts and follows_summer_time and (has_weekends or 0 in known)) or (
        is_working_week and has_weekends and not is_noon
    ):
        return [(day.year, day.month, day.day) for day in local], [
            f"{subject} were taken as local midnights written in UTC, so that one is "
            f"{local[example]}. If they are not, write the dates without their times."
        ]
    if moved and not is_noon and (has_weekends or are_month_starts):
        return days, [
            f"{subject} were read as written. If they are local midnights written in UTC, that "
            f"one is {local[example]}, in the next month: export the dates in local time."
        ]
    return days, []
