"""What is known of prices today, quotes and announced changes included, and its forecast."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Self

import numpy as np
import pandas as pd

from forwardbuy.buying.history import (
    SHORTEST_HISTORY,
    as_month,
    bridged,
    by_month_from,
    settle_month,
    usable_history,
)
from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.buying.options import PREVIOUS, Options, about
from forwardbuy.buying.own_price import OwnPrice, check_above_zero
from forwardbuy.buying.plausibility import check_unit, inflation_notices
from forwardbuy.buying.pricing import Pricing
from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.arrays import Array
from forwardbuy.model.catalogue import Policy, has_built_in_forecaster
from forwardbuy.model.forecasts import Forecast, Outlook
from forwardbuy.model.names import BASELINE

_UNUSUAL_MOVE = 0.05  # as a share of the last price
_FAR_QUOTE = 0.03  # as a share of the buyer's price
_LEAST_MOVE = 0.1  # what is left of the series' price, at the least, in a table of sensitivity

Changes = dict[pd.Period, float]


@about("price_changes")
def checked_changes(
    given: Mapping[str | pd.Period, float] | None, now: pd.Period, accept: bool
) -> Changes:
    """Return announced changes by month, as fractions."""
    if not isinstance(given, Mapping | None):
        raise ForwardbuyError('Give price changes by month, as in {"2027-01": 0.05} for 5%.')
    changes: Changes = {}
    for label, change in (given or {}).items():
        month = as_month(label, "The month of a price change")
        if month <= now or month in changes:
            raise ForwardbuyError(
                f"The price change of {month} is given twice, or is not after {now}, the month of "
                "this plan. A change that is in force belongs in today's price."
            )
        if not isinstance(change, Real) or not -1 < change < (math.inf if accept else 1):
            raise ForwardbuyError(
                f"The price change of {month} is {change!r} of the price. Give a fraction above "
                "-1, as 0.05 for 5%. If the price really doubles, use --accept-prices."
            )
        changes[month] = float(change)
    return dict(sorted(changes.items()))


def change_factors(changes: Changes, now: pd.Period, horizon: int) -> Array:
    """Return what the announced changes multiply the price by, at each lead."""
    return np.cumprod(
        [1 + changes.get(now + lead, 0.0) for lead in range(1, horizon + 1)], dtype=float
    )


def _lagged_price(
    pricing: Pricing, options: Options
) -> tuple[Pricing, pd.Period, pd.Series, list[Notice]]:
    """Return the pricing, the month, the prices up to it and notices, under `previous-month`.

    Today's order has its price already, so a `price` only informs the forecast.
    """
    month, notices = pricing.month_of_order(options.month)
    if options.price is not None:
        now = pd.Period.now("M")
        if options.month is None and month < now:
            raise ForwardbuyError(
                f"Today's order pays {now - 1}'s average, and the quotes stop short of "
                "that month's end. Bring them up to date, or name an earlier --month."
            )
        average = pricing.paid.get(month, pricing.paid.iloc[-1])
        with about("price"):
            notices += check_unit("Today's price", [options.price], average, options.accept_prices)
        pricing = pricing.with_latest(month, options.price)
    prices, bridges = bridged(pricing.paid[:month], options.bridge_gaps, month)
    return pricing, month, prices, notices + bridges


def _market_price(pricing: Pricing, options: Options) -> tuple[pd.Period, pd.Series, list[Notice]]:
    """Return the month, the prices up to and including today's, and notices."""
    month, is_carried, notices = settle_month(pricing.last_quoted, options)
    price = options.price
    adds_today = price is not None or is_carried
    prices, bridges = bridged(
        pricing.paid[:month], options.bridge_gaps, month - 1 if adds_today else month
    )
    last = float(prices.iloc[-1]) if len(prices) else 0.0
    if (
        price is not None
        and options.quote is None
        and last > 0
        and abs(price / last - 1) > _UNUSUAL_MOVE
    ):
        text = (
            f"--price is {price / last - 1:+.1%} from the last price, and is taken as a move "
            "of the whole market. If it is a price open only to you, use --quote."
        )
        notices.append(Notice(NoticeKind.SUSPECT_PRICE, text))
    if adds_today:
        today = pd.Series([last if price is None else price], pd.PeriodIndex([month]))
        prices = pd.concat([prices[: month - 1], today]) if len(prices) else today
    return month, prices, notices + bridges


@about("quote")
def _quote_notices(quote: float, price: float, own_price: OwnPrice, accept: bool) -> list[Notice]:
    """Check a quote against the buyer's `price`, of which it may be the standing level."""
    premium = float(own_price.premiums.iloc[-1])
    remedy = f"--premium {quote - price + premium:.6g}"
    if quote > premium:
        remedy += (
            f" or --price-factor {own_price.factor * (quote - premium) / (price - premium):.6g}"
        )
    advice = f"If it is what you always pay, give {remedy} in its place."
    try:
        notices = check_unit("The quote", [quote], price, accept)
    except ForwardbuyError as error:
        raise ForwardbuyError(f"{error} {advice}") from None
    if abs(quote / price - 1) > _FAR_QUOTE:
        text = (
            f"The quote is {quote / price - 1:+.1%} from {price:,.6g}, and the order and any "
            f"saving rest on its being for today only. {advice}"
        )
        notices.append(Notice(NoticeKind.FAR_QUOTE, text))
    return notices


@about("forecast")
def _checked_forecast(
    options: Options, series: pd.Series, own_price: OwnPrice
) -> tuple[Array | None, list[Notice]]:
    """Return the buyer's forecast of the series, in the buyer's price, and notices."""
    if options.forecast is None:
        return None, []
    first, last_price = series.index[-1] + 1, float(series.iloc[-1])
    forecast = by_month_from(options.forecast, first, options.terms.horizon, "The forecast")
    if forecast.min() == 0:
        raise ForwardbuyError(
            f"The forecast for {first + int(forecast.argmin())} is 0; it must be above zero."
        )
    notices = check_unit("The forecast", forecast.tolist(), last_price, options.accept_prices)
    paid = np.array([own_price.today(price) for price in forecast])
    check_above_zero(pd.Series(paid, pd.period_range(first, periods=len(paid))))
    return paid, notices


def _mistaken_for_own(options: Options, series: pd.Series, own_price: OwnPrice) -> list[Notice]:
    """Say that a price or a forecast is the series', where the buyer's own is another."""
    given = [f"--{name}" for name in ("price", "forecast") if getattr(options, name) is not None]
    if own_price.is_the_series or not given:
        return []
    text = (
        f"What you gave as {' and '.join(given)} is taken as the series' price, before your factor "
        f"and premium: {series.iloc[-1]:,.6g} becomes {own_price.today(series.iloc[-1]):,.6g}."
    )
    return [Notice(NoticeKind.PRICING, text)]


def _has_stopped(pricing: Pricing, prices: pd.Series, month: pd.Period) -> bool:
    """Tell whether the series has stopped moving, and today's price in `prices` is no other."""
    known = pricing.paid[:month]
    if known.empty or not np.isclose(known.iloc[-1], prices.iloc[-1], rtol=1e-9, atol=0):
        return False
    return bool(pricing.stopped_in(known.index[-1:])[0])


def _standing_still(history: pd.Series, horizon: int) -> Forecast:
    return Forecast(np.full(horizon, history.iloc[-1]), np.zeros((horizon, horizon)))


@dataclass(frozen=True)
class Market:
    """The prices up to today's, what today's order pays, and what else the buyer knows.

    `series` and `pricing` are in the series' price, and all else is in the buyer's.
    """

    series: pd.Series
    own_price: OwnPrice
    is_fixed: bool
    quote: float
    own_forecast: Array | None
    changes: Changes
    horizon: int
    notices: list[Notice]
    pricing: Pricing
    has_stopped: bool

    @classmethod
    @about("series", "price", "month")
    def of(cls, prices: pd.Series, options: Options) -> Self:
        """Check the prices, and what the buyer says about them."""
        terms, accept, deflator = options.terms, options.accept_prices, options.deflator
        with about("month"):
            given_month = None if options.month is None else as_month(options.month, "The month")
        is_today = given_month is None or given_month == pd.Period.now("M")
        with about("series", "pricing"):
            pricing = Pricing.of(prices, options.pricing, options.order_day, is_today)
        if pricing.kind == PREVIOUS:
            pricing, month, prices, notices = _lagged_price(pricing, options)
        else:
            month, prices, notices = _market_price(pricing, options)
        can_do_without_history = (
            options.has_deal
            or options.forecast is not None
            or pricing.kind == PREVIOUS
            or options.policy.full_rule.name == BASELINE
        )
        shortest = 1 if can_do_without_history else SHORTEST_HISTORY
        series, checks = usable_history(
            prices, month, month, deflator, shortest=shortest, accept_prices=accept
        )
        notices += pricing.notices + pricing.checks(series.index, accept) + checks
        notices += inflation_notices(series.iloc[-60:], terms.holding_rate, deflator is not None)
        own_price, is_fixed = OwnPrice.of(options, series, prices), options.fixed_price is not None
        check_above_zero(own_price.by_month(series.iloc[-1:]))
        price = own_price.today(series.iloc[-1])
        if options.quote is not None and is_fixed:
            with about("quote"):
                notices += check_unit("The quote", [options.quote], price, accept)
        elif options.quote is not None:
            notices += _quote_notices(options.quote, price, own_price, accept)
        forecast, checks = _checked_forecast(options, series, own_price)
        notices += checks + _mistaken_for_own(options, series, own_price)
        changes = checked_changes(options.price_changes, month, accept)
        horizon = terms.horizon if forecast is None else len(forecast)
        quote = options.quote or price
        has_stopped = _has_stopped(pricing, prices, month)
        return cls(
            series,
            own_price,
            is_fixed,
            quote,
            forecast,
            changes,
            horizon,
            notices,
            pricing,
            has_stopped,
        )

    @property
    def history(self) -> pd.Series:
        """What the buyer would have paid in each month."""
        return self.own_price.by_month(self.series)

    @property
    def month(self) -> pd.Period:
        """The month of the order."""
        return self.series.index[-1]

    @property
    def price(self) -> float:
        """What the buyer pays today without a quote."""
        return self.own_price.today(self.series.iloc[-1])

    @property
    def is_short(self) -> bool:
        """Whether the history is too short to forecast from."""
        return len(self.series) < SHORTEST_HISTORY

    def has_no_forecast(self, policy: Policy) -> bool:
        """Whether the price is taken to stay as it is, apart from what the buyer knows."""
        return self.is_short or (self.has_stopped and has_built_in_forecaster(policy))

    def outlook(self, policy: Policy, move: float = 1.0) -> Outlook:
        """Return the policy's forecast and the quote, were the buyer's price `move` times as high.

        The premium stays as it is, so the series has to move by more or by less.
        """
        series, premium = self.series.copy(), self.own_price.premiums.iloc[-1]
        of_series = self.own_price.factor * series.iloc[-1]
        series_move = move + (move - 1) * premium / of_series
        series.iloc[-1] *= max(series_move, _LEAST_MOVE)
        # A premium that is nearly all of the price has to make the rest of a fall.
        rest = min(series_move - _LEAST_MOVE, 0.0) * of_series
        own_price = replace(self.own_price, premiums=self.own_price.premiums + rest)
        if self.has_no_forecast(policy):
            policy = replace(policy, forecaster=_standing_still)
        outlook = self.pricing.outlook(policy, series, series.index[-1:], self.horizon)
        outlook = own_price.outlook(outlook)
        factors = change_factors(self.changes, self.month, self.horizon)
        means = outlook.means if self.own_forecast is None else self.own_forecast[None]
        covariances = outlook.covariances * np.outer(factors, factors)
        return replace(
            outlook,
            prices=np.array([self.quote * move]),
            means=means * factors,
            covariances=covariances,
        )
