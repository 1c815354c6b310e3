"""What is known of prices today, and what a policy makes of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array
from forwardbuy.buying.checking.deals import Changes, change_factors, checked_changes
from forwardbuy.buying.checking.inputs import (
    SHORTEST_HISTORY,
    Amounts,
    as_month,
    bridged,
    by_month_from,
    usable_history,
)
from forwardbuy.buying.checking.plausibility import check_unit, inflation_notices
from forwardbuy.buying.checking.pricing import PREVIOUS, Pricing
from forwardbuy.buying.checking.today import settle_month
from forwardbuy.buying.terms.term import check_amount
from forwardbuy.buying.terms.terms import Terms
from forwardbuy.errors import ForwardbuyError
from forwardbuy.forecast.outlook import Forecast, Outlook
from forwardbuy.forecast.shrinkage import shrinkage_forecast, spot_forecast, trust_in_a_rise
from forwardbuy.policy.definition import Policy

_FAR = 0.05  # from the last price: more than a month's usual move


def _positive(name: str, value: float | None) -> float | None:
    if value is not None and not check_amount(name, value) > 0:
        raise ForwardbuyError(f"{name} is 0; it must be above zero.")
    return None if value is None else float(value)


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
    notices: list[str]
    pricing: Pricing

    @classmethod
    def of(
        cls,
        prices: pd.Series,
        demand: Amounts,
        terms: Terms,
        *,
        price: float | None,
        quote: float | None,
        month: str | pd.Period | None,
        forecast: Sequence[float] | pd.Series | None,
        price_changes: Mapping[str | pd.Period, float] | None,
        deflator: pd.Series | None,
        accept_prices: bool,
        bridge_gaps: int,
        pricing: str,
        order_day: int | None,
    ) -> Self:
        """Check the arguments of `plan` that are about prices."""
        this_month = pd.Period.now("M")
        is_today = month is None or as_month(month, "The month") == this_month
        priced = Pricing.of(prices, pricing, order_day, is_today)
        prices, is_fixed = priced.paid, pricing == PREVIOUS
        price, quote = _positive("Today's price", price), _positive("The quote", quote)
        has_deal = quote is not None or bool(price_changes)
        if is_fixed:  # Today's order has its price already, so a newer one is only a quote.
            now, notices = priced.month_of_order(month)
            if price is not None and month is None and now < this_month:
                raise ForwardbuyError(
                    f"Today's order pays {this_month - 1}'s average, and the quotes stop short of "
                    "that month's end. Bring them up to date, or name an earlier --month."
                )
            if price is not None:
                notices += check_unit(
                    "Today's price", [price], prices.get(now, prices.iloc[-1]), accept_prices
                )
                priced = priced.with_latest(now, price)
            price, is_carried = None, False
        else:
            now, is_carried, notices = settle_month(
                priced.last_quoted, month, demand, price is not None, has_deal
            )
        prices, bridges = bridged(prices[:now], bridge_gaps, now - int(price is not None))
        last = float(prices.iloc[-1]) if len(prices) else 0.0
        if price is not None and quote is None and last > 0 and abs(price / last - 1) > _FAR:
            notices.append(
                f"--price is {price / last - 1:+.1%} from the last price, and is taken as a move "
                "of the whole market. If it is a price open only to you, use --quote."
            )
        if price is not None or is_carried:
            today = pd.Series([prices.iloc[-1] if price is None else price], pd.PeriodIndex([now]))
            prices = pd.concat([prices[: now - 1], today]) if len(prices) else today
        shortest = 1 if has_deal or is_fixed or forecast is not None else SHORTEST_HISTORY
        history, checks = usable_history(
            prices, now, now, deflator, shortest=shortest, accept_prices=accept_prices
        )
        market, own = float(history.iloc[-1]), None
        notices += priced.notices + priced.checks(history.index, accept_prices)
        notices += (
            bridges
            + checks
            + inflation_notices(history.iloc[-60:], terms.holding_rate, deflator is not None)
        )
        if quote is not None:
            notices += check_unit("The quote", [quote], market, accept_prices)
        if forecast is not None:
            own = by_month_from(forecast, now + 1, terms.horizon, "The forecast")
            _positive(f"The forecast for {now + 1 + int(own.argmin())}", own.min())
            notices += check_unit("The forecast", own.tolist(), market, accept_prices)
        changes = checked_changes(price_changes, now, accept_prices)
        return cls(
            history,
            quote or market,
            own,
            changes,
            terms.horizon if own is None else len(own),
            notices,
            priced,
        )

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
        found = self.pricing.outlook(policy, history, history.index[-1:], self.horizon)
        factors = change_factors(self.changes, self.month, self.horizon)
        means = found.means if self.own_forecast is None else self.own_forecast[None]
        covariances = found.covariances * np.outer(factors, factors)
        return replace(
            found,
            prices=np.array([self.quote * move]),
            means=means * factors,
            covariances=covariances,
        )

    def reasons(self, view: Outlook) -> list[str]:
        """Say which quote today's price is, or under a formula, how next month's is shaping up."""
        known = self.pricing.known
        if known is None or self.month not in known.index:
            return []
        row = known.loc[self.month]
        if self.pricing.kind != PREVIOUS:
            return [f"The market's price is the quote of {row['date']:%Y-%m-%d}."] * bool(
                np.isclose(row["latest"], self.price)
            )
        is_quoted = self.pricing.is_quoted(self.month)
        dated = f", of {row['date']:%Y-%m-%d}" * is_quoted
        if self.own_forecast is not None or self.changes:
            return [
                f"The price is {self.month - 1}'s average, and later ones rest on what you gave."
            ]
        fixed, coming = 1 - row["remaining"], view.means[0, 0]
        so_far = f"{fixed:.0%} of its quotes are in, at an average of {row['so_far']:,.5g}"
        return [
            f"The price is {self.month - 1}'s average. Next month's, which is {self.month}'s "
            f"average, is shaping up to be about {coming:,.5g}: {abs(coming / self.price - 1):.1%} "
            f"{'higher' if coming >= self.price else 'lower'}. "
            f"{so_far if fixed else 'None of its quotes is in yet'}, and the latest is "
            f"{row['latest']:,.5g}{dated}."
        ]

    def cautions(self, terms: Terms, policy: Policy, view: Outlook) -> list[str]:
        """Return what the forecast cannot know."""
        last, recent = self.month + self.horizon, self.history.iloc[-12:]
        is_limited = (
            policy.forecaster in (shrinkage_forecast, spot_forecast) and self.own_forecast is None
        )
        is_limited &= not self.is_short and view.means.max() >= self.price
        trust = trust_in_a_rise(self.history) if is_limited else 1.0
        cautions = {
            f"Prices have run far and fast, so the forecast keeps only {trust:.0%} of any further "
            "rise that it sees. A quote or an announced change still counts in full.": trust
            < 0.995,
            f"With under {SHORTEST_HISTORY} months of prices there is no forecast of the market, "
            "no interval, and no weight on risk. The plan rests on what you gave.": self.is_short,
            "The price has not changed for a year, so the forecast knows little of its risk.": (
                not self.is_short and np.ptp(recent) <= 1e-9 * self.price
            ),
            f"The forecast ends in {last}, so the plan looks no further.": self.horizon
            < terms.horizon,
            f"A price change after {last} is beyond the horizon, and plays no part.": (
                max(self.changes, default=last) > last
            ),
            "The price changes are applied on top of your forecast.": (
                self.changes and self.own_forecast is not None
            ),
        }
        return [*self.notices, *(text for text, applies in cautions.items() if applies)]
