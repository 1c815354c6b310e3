"""How an order's price is set, and what is known of the market on the day that it is placed."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from forwardbuy.buying.history import as_month, as_monthly, check_not_future, stale_notices
from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.buying.options import AVERAGE, PREVIOUS, USUAL_ORDER_DAY
from forwardbuy.buying.plausibility import check_history
from forwardbuy.buying.terms import Terms
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.monthly import days_of_trade
from forwardbuy.model.arrays import Array
from forwardbuy.model.catalogue import Policy, on_quotes
from forwardbuy.model.forecasts import Outlook, coming_averages
from forwardbuy.model.recommended import has_stopped

SUPPLIERS_LOSS = Notice(
    NoticeKind.PRICING,
    "A saving on last month's average is the supplier's loss, so contracts often cap the volume, "
    "or price by the day of delivery. Check yours, and give any cap with --maximum-order.",
)
NOT_DEALT = Notice(
    NoticeKind.PRICING,
    "Orders are priced at each month's average, at which nobody can deal. If you pay the day's "
    "quote or last month's average, give --pricing spot or previous-month.",
)
_OLDEST_QUOTE = 14  # days: a weekly quote and a holiday


def likely_cap(demands: Array, terms: Terms) -> float | None:
    """Return a cap on volume such as a supplier would set, unless the buyer's own is as tight."""
    cap = max(2 * demands.mean(), demands.max(), terms.lot_sizes[0]) + terms.safety_stock
    return None if terms.maximum_order is not None and terms.maximum_order <= cap else float(cap)


def _as_quotes(prices: pd.Series) -> pd.Series | None:
    """Return a series by day, or None if it has no more than one value a month."""
    index = getattr(prices, "index", None)
    if (
        not isinstance(index, pd.Index)
        or index.dtype == "period[M]"
        or pd.api.types.is_numeric_dtype(index)
    ):
        return None
    try:
        days = (
            index.to_timestamp(how="end")
            if isinstance(index, pd.PeriodIndex)
            else pd.DatetimeIndex(index)
        )
        quotes = pd.Series(
            prices.to_numpy(float), days.tz_localize(None).normalize(), name=prices.name
        )
    except (ValueError, TypeError):
        return None  # `as_monthly` says what is wrong.
    quotes = quotes.dropna().sort_index()
    if quotes.index.has_duplicates or not np.isfinite(quotes).all():
        return None
    counts = quotes.index.to_period("M").value_counts()
    # A stray second value in a monthly series is a mistake, which `as_monthly` names.
    return quotes if counts.max() > 2 or counts.mean() >= 1.5 else None


def _averages(quotes: pd.Series) -> pd.Series:
    return quotes.groupby(quotes.index.to_period("M")).mean()


def are_averages_of(months: pd.Series, quotes: pd.Series) -> bool:
    """Whether the quotes can stand for the monthly prices, as they cannot for weighted ones."""
    return _as_quotes(quotes) is not None and np.allclose(
        _averages(quotes), months.dropna().sort_index(), rtol=1e-9, atol=0
    )


def _typos(quotes: pd.Series, accept_prices: bool) -> list[Notice]:
    return check_history("The series of quotes", quotes[quotes > 0].to_period("D"), accept_prices)


def _order_date(month: pd.Period, day: int) -> pd.Timestamp:
    return month.start_time + pd.Timedelta(days=min(day, month.days_in_month) - 1)


def _quotes_to_come(seen: pd.DatetimeIndex, month: pd.Period) -> float:
    """Return how many more quotes a month should have, on the weekdays of the recent ones."""
    first, end = max(seen[-1] + pd.Timedelta(days=1), month.start_time), (month + 1).start_time
    recent = seen[-40:]
    spacing = (recent[-1] - recent[0]).days / (len(recent) - 1) if len(recent) > 1 else 1.0
    if spacing > 8:
        return float((end - first).days / spacing)
    counts = np.bincount(recent.day_of_week, minlength=7)
    return float(np.busday_count(first.date(), end.date(), (2 * counts >= counts.max()).tolist()))


def _on_order_days(quotes: pd.Series, day: int, last: pd.Period) -> pd.DataFrame:
    """Return by month the `latest` quote, its `date`, the mean `so_far` and the share to come."""
    rows, values, days = {}, quotes.to_numpy(), quotes.index
    usable = np.maximum.accumulate(np.where(values > 0, np.arange(len(values)), -1))
    for month in pd.period_range(days[0], last, freq="M"):
        today = _order_date(month, day)
        start, end = days.searchsorted(month.start_time), days.searchsorted(today, "right")
        if end and (latest := usable[end - 1]) >= 0:
            to_come = _quotes_to_come(days[:end], month)
            rows[month] = {
                "latest": values[latest],
                "date": days[latest],
                "is_fresh": (min(today, days[-1]) - days[latest]).days <= _OLDEST_QUOTE,
                "is_passed_over": latest < end - 1,
                "so_far": values[start:end].mean() if end > start else values[latest],
                "remaining": to_come / (to_come + end - start),
            }
    if not rows:
        raise ForwardbuyError(f"No quote up to {last} is above zero. Add prices, or check them.")
    return pd.DataFrame.from_dict(rows, "index")


@dataclass(frozen=True)
class Pricing:
    """`paid` is what an order pays in each month. `known` is what was quoted by each order day."""

    kind: str
    paid: pd.Series
    notices: list[Notice]
    quotes: pd.Series | None = None
    known: pd.DataFrame | None = None

    @classmethod
    def of(cls, prices: pd.Series, kind: str, day: int | None, is_today: bool = False) -> Self:
        """Check a buyer's prices. Without a `day`, a plan for today knows every quote."""
        quotes, notices = _as_quotes(prices), list[Notice]()
        if quotes is not None:
            traded, texts = days_of_trade(quotes)  # Quotes from Python have passed no reader.
            quotes = quotes[traded]
            notices += [Notice(NoticeKind.SUSPECT_PRICE, text) for text in texts]
        averages = prices if quotes is None else _averages(quotes)
        averages = as_monthly(averages, "The price series")
        if kind == AVERAGE:
            if quotes is not None:
                notices.append(NOT_DEALT)
            if day is not None:
                text = "The order day plays no part when orders are priced at the average."
                notices.append(Notice(NoticeKind.UNUSED_OPTION, text))
            return cls(kind, averages, notices, quotes)
        if quotes is None:
            raise ForwardbuyError(
                f"The pricing {kind} needs daily or weekly quotes with their dates, and these "
                "prices are monthly. Get the quotes behind them (in Python, from read_quotes). If "
                "they are already what you paid each month, leave out --pricing."
            )
        if kind == PREVIOUS:
            notices.append(SUPPLIERS_LOSS)
        if day is None and not is_today:
            text = f"Orders are placed on day {USUAL_ORDER_DAY}; --order-day changes that."
            notices.append(Notice(NoticeKind.PRICING, text))
        last = averages.index[-1]
        # A finished month fixes the next one's price.
        is_finished = _quotes_to_come(quotes.index, last) <= (quotes.index[-1].day > 25)
        day = int(day or (quotes.index[-1].day if is_today else USUAL_ORDER_DAY))
        is_fresh = (_order_date(last + 1, day) - quotes.index[-1]).days <= _OLDEST_QUOTE
        through = last + int(is_finished if kind == PREVIOUS else is_fresh)
        known = _on_order_days(quotes, day, through)
        paid = known["latest"][known["is_fresh"]]
        if kind == PREVIOUS:
            # The first month's average may lack its first quotes.
            paid = averages.set_axis(averages.index + 1)[:through].iloc[
                int(quotes.index[0].day > 7) :
            ]
        return cls(
            kind, as_monthly(paid.rename(prices.name), "The price series"), notices, quotes, known
        )

    @property
    def last_quoted(self) -> pd.Period:
        """The last month with a price of its own."""
        return self.paid.index[-1] if self.quotes is None else self.quotes.index[-1].to_period("M")

    def month_of_order(self, given: str | pd.Period | None) -> tuple[pd.Period, list[Notice]]:
        """Return the month to plan under `previous-month`, which needs only last month's quotes."""
        now = pd.Period.now("M")
        newest = now if now in self.paid.index and self.last_quoted < now else self.last_quoted
        if given is not None:
            return as_month(given, "The month"), []
        check_not_future(newest)
        return newest, stale_notices(newest, newest, needs_price=True)

    def checks(self, months: pd.PeriodIndex, accept_prices: bool) -> list[Notice]:
        """Look for typos among the quotes that were known in these months."""
        if self.quotes is None:
            return []
        if self.known is None:
            seen = self.quotes[months[0].start_time : months[-1].end_time]
            return _typos(seen, accept_prices)
        known = self.known.loc[months[0] : months[-1]]
        if known.empty:
            return []
        seen = self.quotes[months[0].start_time : known["date"].iloc[-1]]
        notices = _typos(seen, accept_prices)
        if len(passed := known.index[known["is_passed_over"]]):
            text = (
                f"In {', '.join(map(str, passed))} the order day's quote is not above zero, so the "
                "last one that is stands for it."
            )
            notices.append(Notice(NoticeKind.PRICE_ASSUMED, text))
        return notices

    def with_latest(self, month: pd.Period, quote: float) -> Self:
        """Return the same with a newer quote in that month."""
        assert self.known is not None
        latest = self.known["latest"].mask(self.known.index == month, quote)
        return replace(self, known=self.known.assign(latest=latest))

    def is_quoted(self, month: pd.Period) -> bool:
        """Whether that month's latest quote is from the series, and not given by the buyer."""
        assert self.known is not None and self.quotes is not None
        return bool(self.quotes[self.known["date"][month]] == self.known["latest"][month])

    def stopped_in(self, months: pd.PeriodIndex) -> np.ndarray:
        """Say of each month whether the series had stopped moving by then."""
        stopped = has_stopped(self.paid)
        if self.kind == PREVIOUS and self.known is not None:  # Its quotes may have moved since.
            stopped &= np.isclose(self.known["latest"].reindex(self.paid.index), self.paid)
        return np.asarray(stopped.reindex(months, fill_value=False), bool)

    def suited(self, policy: Policy) -> Policy:
        """Return a policy as it runs under this pricing."""
        return (
            policy if self.kind == AVERAGE else on_quotes(policy, is_lagged=self.kind == PREVIOUS)
        )

    def outlook(
        self, policy: Policy, history: pd.Series, months: pd.PeriodIndex, horizon: int
    ) -> Outlook:
        """Forecast what later orders will pay. `history` is `paid`, perhaps in other money."""
        if self.kind != PREVIOUS or self.known is None:
            return policy.outlook(history, months, horizon)
        # The policy forecasts the quotes, and the averages follow from those.
        known = self.known.reindex(history.index).ffill().bfill()
        money = (history / self.paid.reindex(history.index)).fillna(1.0)
        quotes = policy.outlook(known["latest"] * money, months, horizon)
        rows = zip(
            quotes.prices,
            (known["so_far"] * money)[months],
            known["remaining"][months],
            strict=True,
        )
        forecasts = [
            coming_averages(quotes.forecast(place), *row) for place, row in enumerate(rows)
        ]
        return Outlook.stack(history[months], forecasts)
