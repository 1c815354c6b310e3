"""The demand of the plan's month that was met before the stock was counted."""

import datetime
import re
from collections.abc import Sequence
from math import fsum

import pandas as pd

from forwardbuy.buying.inputs.lines import Line
from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import quoted

MET = "before the stock date"


def parse_stock_date(text: str) -> datetime.date | int:
    """Read a whole date, or the number of a day."""
    if re.fullmatch(r"[0-9]{1,2}", text) and 1 <= int(text) <= 31:
        return int(text)
    try:
        return datetime.datetime.strptime(text, "%Y-%m-%d").date()
    except ValueError:
        raise ForwardbuyError(
            f"--stock-date {quoted(text)} is no day. Write it as 2027-01-24, or as 24."
        ) from None


def stock_day(text: str | None, month: pd.Period) -> int | None:
    """Return the day of the plan's month on which the stock was counted, if that is given."""
    if text is None:
        return None
    date = parse_stock_date(text)
    if isinstance(date, int) and date <= month.days_in_month:
        return date
    if isinstance(date, datetime.date) and pd.Period(date, "M") == month:
        return date.day
    raise ForwardbuyError(
        f"--stock-date {text} is no day of {month}, the month of this plan. Correct it, or bring "
        "the prices up to date."
    )


def are_monthly_figures(lines: Sequence[Line], month: int, is_file_monthly: bool) -> bool:
    """Tell whether an item's lines in a month stand for all of it.

    A spreadsheet dates a month on the 1st. That is told from an order for the 1st by the item's
    later lines, or else by `is_file_monthly`: that no line in the file has another day.
    """
    days = [line.day for line in lines if line.month == month]
    later_days = [line.day for line in lines if line.month is not None and line.month > month]
    return max(days, default=0) <= 1 and (is_file_monthly or max(later_days, default=2) <= 1)


def with_met_demand(
    lines: list[Line], month: pd.Period, day: int | None, is_file_monthly: bool
) -> tuple[list[Line], list[Notice]]:
    """Leave out an item's demand of this month that is dated before the stock's `day`.

    Without that day nothing is left out, and demand that is dated before today is marked.
    """
    counted = [line for line in lines if not line.left_out]
    if are_monthly_figures(counted, month.ordinal, is_file_monthly):
        return lines, []
    today = pd.Timestamp.now()
    first_unmet = day or (today.normalize() - month.start_time).days + 1

    def is_earlier(line: Line) -> bool:
        return not line.left_out and line.month == month.ordinal and 0 < line.day < first_unmet

    earlier = fsum(line.quantity for line in lines if is_earlier(line) and not line.fault)
    if day is None:
        text = (
            f"Of the demand of {month}, {earlier:,.10g} is dated before today, and counts. If it "
            "has already left the stock, give the day of the count with --stock-date."
        )
        return lines, [Notice(NoticeKind.MID_MONTH, text)] if earlier else []
    lines = [line._replace(left_out=MET) if is_earlier(line) else line for line in lines]
    text = f"Of the demand of {month}, {earlier:,.10g} is dated before day {day}, and taken as met."
    return lines, [Notice(NoticeKind.MET_DEMAND, text)] if earlier else []


def past_demand_notices(
    lines: Sequence[Line], month: pd.Period, is_file_monthly: bool
) -> list[Notice]:
    """Say that the demand of earlier months is met. Only dated lines may well be still owed."""
    counted = [line for line in lines if not line.left_out]
    months = {line.month for line in counted if line.month is not None}
    past = [earlier for earlier in months if earlier < month.ordinal]
    if not past:
        return []
    is_settled = are_monthly_figures(counted, max(past), is_file_monthly)
    text = (
        f"Demand before {month} is taken as met. If it is still owed, give its mapping "
        "`overdue: now`, or give it as a negative stock on hand."
    )
    return [Notice(NoticeKind.MET_DEMAND if is_settled else NoticeKind.PAST_DEMAND, text)]
