"""Check the buyer's series, and cut from them the months that a question needs."""

from collections.abc import Sequence
from numbers import Real
from typing import TypeAlias

import numpy as np
import pandas as pd

from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.buying.options import Options, about
from forwardbuy.buying.plausibility import check_history, check_index
from forwardbuy.buying.terms import check_amount
from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.arrays import Array
from forwardbuy.model.prices import check_deflator, deflate, describe_months, take_span

SHORTEST_HISTORY = 24
_LONGEST_DEFLATOR_LAG = 3

Amounts: TypeAlias = float | Sequence[float] | pd.Series
"""One number for every month, a list from the first month on, or a series by month."""


def as_month(value: str | pd.Period, name: str) -> pd.Period:
    """Return a month that is written YYYY-MM."""
    try:
        if len(str(value)) >= 6 and pd.notna(month := pd.Period(value, "M")):
            return month
    except (ValueError, TypeError):
        pass
    raise ForwardbuyError(f"{name} is {value!r}; write a month as 2024-01.")


def as_monthly(series: pd.Series, name: str) -> pd.Series:
    """Return a copy that is indexed by month, in order, and without blanks."""
    try:
        if pd.api.types.is_numeric_dtype(series.index):
            raise TypeError
        index = series.index
        if isinstance(index, pd.DatetimeIndex):
            index = index.tz_localize(None)
        labels = index if index.dtype == "period[M]" else [pd.Period(label, "M") for label in index]
        months = pd.PeriodIndex(labels, freq="M", name="month")
        monthly = pd.Series(series.to_numpy(float), months, name=series.name).sort_index().dropna()
    except (ValueError, TypeError, AttributeError):
        raise ForwardbuyError(
            f"{name} must be a pandas Series of numbers, indexed by months or dates."
        ) from None
    if monthly.empty or not np.isfinite(monthly).all():
        raise ForwardbuyError(f"{name} is empty, or has an infinite value. Correct it.")
    if monthly.index.has_duplicates:
        raise ForwardbuyError(
            f"{name} has several values for {monthly.index[monthly.index.duplicated()][0]}. "
            "Give one for each month."
        )
    return monthly


def is_dated(amounts: Amounts) -> bool:
    """Tell a series by month from a number or a list."""
    return isinstance(amounts, pd.Series) and not pd.api.types.is_numeric_dtype(amounts.index)


def by_month_from(amounts: Amounts, first: pd.Period, count: int, name: str) -> Array:
    """Return up to `count` monthly amounts from `first` on; fewer if they end sooner."""
    if isinstance(amounts, Real):
        return np.full(count, check_amount(name, amounts))
    if is_dated(amounts):
        series = as_monthly(amounts, name)
        span = series.reindex(pd.period_range(first, max(first, series.index[-1]))[:count])
        if span.isna().any():
            raise ForwardbuyError(
                f"{name} has no value for {describe_months(span.index[span.isna()])}. Give one "
                f"for every month from {first} on, with 0 where there is none."
            )
        amounts = span.tolist()
    if isinstance(amounts, str) or not np.iterable(amounts) or not len(values := list(amounts)):
        raise ForwardbuyError(f"{name} must be a number, a list of numbers or a series by month.")
    checked = [check_amount(f"{name} for {first + step}", v) for step, v in enumerate(values)]
    return np.array(checked[:count])


def earliest_usable(prices: pd.Series, month: pd.Period) -> pd.Period:
    """Return where the unbroken run of positive prices that reaches `month` begins."""
    past = prices.reindex(pd.period_range(prices.index[0] - 1, month))
    return past.index[~(past > 0)][-1] + 1


def _gaps(prices: pd.Series, last: pd.Period) -> pd.Series:
    """Return, for each month up to `last` that has no price, the length of its gap by then."""
    is_missing = prices.reindex(pd.period_range(prices.index[0], last, name="month")).isna()
    return is_missing.groupby((~is_missing).cumsum()).transform("sum")[is_missing]


def _gap_advice(gaps: pd.Series) -> str:
    return (
        f"The price series has no value for {describe_months(gaps.index, most=12)}. Fill in those "
        f"months, or give --bridge-gaps {gaps.max()} to carry the price before each gap across it."
    )


def bridged(
    prices: pd.Series, longest: int, last: pd.Period | None = None
) -> tuple[pd.Series, list[Notice]]:
    """Fill gaps of at most `longest` months, up to `last`, with the price before each."""
    if not longest or prices.empty:
        return prices, []
    gaps = _gaps(prices, prices.index[-1] if last is None else last)
    carried = prices.reindex(gaps.index[gaps <= longest], method="ffill")
    if (carried := carried[carried > 0]).empty:
        return prices, []
    text = (
        f"Bridged with the last price before: {describe_months(carried.index, len(carried))}. "
        "Those prices are assumed, and may not have been on offer."
    )
    return pd.concat([prices, carried]).sort_index(), [Notice(NoticeKind.PRICE_ASSUMED, text)]


def usable_history(
    prices: pd.Series,
    first: pd.Period,
    last: pd.Period,
    deflator: pd.Series | None,
    *,
    shortest: int = SHORTEST_HISTORY,
    accept_prices: bool = False,
) -> tuple[pd.Series, list[Notice]]:
    """Return the unbroken prices for deciding in `first`..`last`, in the money of `first`."""
    needed, notices = first - shortest + 1, []
    if prices.empty or needed < prices.index[0]:
        raise ForwardbuyError(
            f"The history is too short: deciding in {first} needs prices from {needed} on, and "
            f"they start {'later' if prices.empty else f'in {prices.index[0]}'}. Add older prices, "
            "perhaps of a market index for the same material."
        )
    gaps = _gaps(prices, min(last, prices.index[-1]))
    if len(blocking := gaps[gaps.index >= needed]):
        raise ForwardbuyError(f"Prices are needed for {needed}..{last}. {_gap_advice(blocking)}")
    take_span(prices, needed, last, "The price series")
    if (start := earliest_usable(prices, first)) > prices.index[0]:
        text = f"Prices before {start} are not used: {start - 1} is missing, or not above zero." + (
            f" --bridge-gaps {gaps[start - 1]} would bridge it." if start - 1 in gaps else ""
        )
        notices.append(Notice(NoticeKind.OLD_PRICES_UNUSED, text))
    if deflator is None:
        history = prices[start:last]
        return history, notices + check_history("The price series", history, accept_prices)
    index = as_monthly(deflator, "The deflator")[:last]
    check_deflator(index[start:], is_change=False)
    if len(index) and 0 < last.ordinal - index.index[-1].ordinal <= _LONGEST_DEFLATOR_LAG:
        text = f"The deflator ends in {index.index[-1]}; its last value is carried on."
        notices.append(Notice(NoticeKind.PRICE_ASSUMED, text))
        index = index.reindex(index.index.union(pd.period_range(index.index[-1], last))).ffill()
    take_span(index, needed, last, "The deflator")
    if (covered := earliest_usable(index, first)) > start:
        text = f"Prices before {covered} are not used, for want of the deflator."
        notices.append(Notice(NoticeKind.OLD_PRICES_UNUSED, text))
    used = slice(max(start, covered), last)
    notices += check_history("The price series", prices[used], accept_prices)
    notices += check_index(index[used], accept_prices)
    return deflate(prices[used], index, first), notices


def backtest_span(
    prices: pd.Series,
    demand: Amounts,
    start: str | pd.Period | None,
    end: str | pd.Period | None,
    lead: int,
) -> tuple[pd.Period, pd.Period, Array]:
    """Return a back-test's first and last months, and the demand of each month."""
    last = prices.index[-1] if end is None else as_month(end, "The last month")
    if start is not None:
        first = as_month(start, "The first month")
    else:
        reach = min(max(last, prices.index[0]), prices.index[-1])
        first = earliest_usable(prices, reach) + SHORTEST_HISTORY - 1
        if last - lead <= first:
            gaps = _gaps(prices, reach)
            raise ForwardbuyError(
                f"The unbroken history up to {last} is too short. A back-test needs "
                f"{SHORTEST_HISTORY + lead + 1} months in a row with prices above zero. "
                + (_gap_advice(gaps) if len(gaps) else "Add prices, or change --to.")
            )
        if is_dated(demand):
            first = max(first, as_monthly(demand, "Demand").index[0])
    if last - lead <= first:
        raise ForwardbuyError(
            f"The span is too short: a back-test that starts in {first} must run at least to "
            f"{first + lead + 1}, and the last month is {last}. Add prices or earlier demand, or "
            "change --from and --to."
        )
    count = last.ordinal - first.ordinal + 1
    with about("demand"):
        demands = by_month_from(demand, first, count, "Demand")
        if len(demands) < (lead + 2 if end is None else count):
            raise ForwardbuyError(
                f"Demand ends in {first + len(demands) - 1}, and the back-test runs to {last}. "
                "Give one number, or one for every month."
            )
    return first, first + len(demands) - 1, demands


def check_not_future(last: pd.Period) -> None:
    """Refuse prices that run past this month."""
    if last > pd.Period.now("M"):
        raise ForwardbuyError(
            f"The prices run to {last}, which is in the future. Give later ones as a "
            "forecast, or say which month it is with --month."
        )


def stale_notices(last: pd.Period, month: pd.Period, needs_price: bool) -> list[Notice]:
    """Warn if prices that end in `last` allow only a plan for a `month` that is over."""
    now = pd.Period.now("M")
    if month >= now:
        return []
    text = (
        f"The last price, of {last}, is stale: this is the plan for {month}, and it is now {now}."
    )
    if last < now - 1:
        text += f" Bring the prices up to {now - 1} first: --price adds only one month."
    elif needs_price:
        text += " Give today's market price with --price."
    return [Notice(NoticeKind.STALE_PRICES, text)]


def settle_month(last: pd.Period, options: Options) -> tuple[pd.Period, bool, list[Notice]]:
    """Return the month to plan, whether the price of `last` stands for today's, and notices.

    Prices that end last month give a plan for this month, whatever the other options are, so that
    the items of a list share one month.
    """
    now, following, has_price = pd.Period.now("M"), last + 1, options.price is not None
    if options.month is not None:
        with about("month"):
            month = as_month(options.month, "The month")
        is_carried = not has_price and month == following and (options.has_deal or month == now)
    else:
        check_not_future(last)
        with about("demand"):
            demand = options.demand
            starts_next = is_dated(demand) and as_monthly(demand, "Demand").index[0] == following
        is_carried = not has_price and (starts_next or following == now)
        month = following if (has_price or is_carried) and last < now else last
    notices = []
    if is_carried:
        text = f"This is the plan for {month}, so {last}'s price is taken as today's."
        notices.append(Notice(NoticeKind.PRICE_ASSUMED, text))
    if options.month is None:
        notices += stale_notices(last, month, needs_price=not (has_price or is_carried))
    return month, is_carried, notices
