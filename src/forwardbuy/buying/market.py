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
from forwardbuy.buying.plausibility import check_unit, inflation_notices
from forwardbuy.buying.pricing import Pricing
from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.arrays import Array
from forwardbuy.model.catalogue import Policy
from forwardbuy.model.forecasts import Forecast, Outlook
from forwardbuy.model.names import BASELINE

_UNUSUAL_MOVE = 0.05  # as a share of the last price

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


def _fixed_price(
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


def _standing_still(history: pd.Series, horizon: int) -> Forecast:
    return Forecast(np.full(horizon, history.iloc[-1]), np.zeros((horizon, horizon)))


@dataclass(frozen=True)
class Market:
    """The prices up to today's, what today's order pays, and what else the buyer knows."""

    history: pd.Series
    quote: float
    own_forecast: Array | None
    changes: Changes
    horizon: int
    notices: list[Notice]
    pricing: Pricing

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
            pricing, month, prices, notices = _fixed_price(pricing, options)
        else:
            month, prices, notices = _market_price(pricing, options)
        can_do_without_history = (
            options.has_deal
            or options.forecast is not None
            or pricing.kind == PREVIOUS
            or options.policy.full_rule.name == BASELINE
        )
        shortest = 1 if can_do_without_history else SHORTEST_HISTORY
        history, checks = usable_history(
            prices, month, month, deflator, shortest=shortest, accept_prices=accept
        )
        notices += pricing.notices + pricing.checks(history.index, accept) + checks
        notices += inflation_notices(history.iloc[-60:], terms.holding_rate, deflator is not None)
        price, forecast = float(history.iloc[-1]), None
        if options.quote is not None:
            with about("quote"):
                notices += check_unit("The quote", [options.quote], price, accept)
        if options.forecast is not None:
            with about("forecast"):
                forecast = by_month_from(options.forecast, month + 1, terms.horizon, "The forecast")
                if forecast.min() == 0:
                    raise ForwardbuyError(
                        f"The forecast for {month + 1 + int(forecast.argmin())} is 0; it must be "
                        "above zero."
                    )
                notices += check_unit("The forecast", forecast.tolist(), price, accept)
        changes = checked_changes(options.price_changes, month, accept)
        horizon = terms.horizon if forecast is None else len(forecast)
        return cls(history, options.quote or price, forecast, changes, horizon, notices, pricing)

    @property
    def month(self) -> pd.Period:
        """The month of the order."""
        return self.history.index[-1]

    @property
    def price(self) -> float:
        """The market's price today."""
        return float(self.history.iloc[-1])

    @property
    def is_short(self) -> bool:
        """Whether the history is too short to forecast from."""
        return len(self.history) < SHORTEST_HISTORY

    def outlook(self, policy: Policy, move: float = 1.0) -> Outlook:
        """Return the policy's forecast and the quote, were the market `move` times as dear."""
        history = self.history.copy()
        history.iloc[-1] *= move
        if self.is_short:
            policy = replace(policy, forecaster=_standing_still)
        outlook = self.pricing.outlook(policy, history, history.index[-1:], self.horizon)
        factors = change_factors(self.changes, self.month, self.horizon)
        means = outlook.means if self.own_forecast is None else self.own_forecast[None]
        covariances = outlook.covariances * np.outer(factors, factors)
        return replace(
            outlook,
            prices=np.array([self.quote * move]),
            means=means * factors,
            covariances=covariances,
        )
