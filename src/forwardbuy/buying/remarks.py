"""What to tell the buyer of an order's lots and limits, and of the market."""

import math

import numpy as np
import pandas as pd

from forwardbuy.buying.cost_model import CostModel
from forwardbuy.buying.decision import Decision
from forwardbuy.buying.history import SHORTEST_HISTORY
from forwardbuy.buying.market import Changes, Market
from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.buying.options import PREVIOUS
from forwardbuy.buying.reasons import Comparison
from forwardbuy.buying.terms import Terms
from forwardbuy.model.arrays import Array
from forwardbuy.model.catalogue import Policy
from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.recommended import (
    STOPPED_MONTHS,
    shrinkage_forecast,
    spot_forecast,
    trust_in_a_rise,
)


def in_full(amount: float) -> str:
    """Write an amount to six digits, and a large one without an exponent."""
    return f"{amount:,.0f}" if amount >= 1e5 else f"{amount:,.6g}"


def later_orders(comparison: Comparison) -> pd.Series:
    """Return the planned orders after today's, by the month in which each is placed."""
    first = comparison.model.position.month
    months = pd.period_range(first, periods=len(comparison.planned), name="month")
    orders = pd.Series(comparison.planned, months, name="order").iloc[1:]
    return orders[orders > 0]


def cash_by_month(comparison: Comparison, horizon: int) -> pd.Series:
    """Return what the planned orders are expected to pay, from today's to the horizon's last."""
    model = comparison.model
    costs = model.costs(model.flows(comparison.planned))
    months = pd.period_range(model.position.month, periods=len(costs.purchase), name="month")
    cash = pd.Series(costs.purchase + costs.ordering, months, name="cash")
    return cash.iloc[: min(horizon + 1, len(cash) - model.terms.lead_time)]


def lot_reasons(comparison: Comparison) -> list[str]:
    """Say what the terms do to today's price, and what is never used."""
    model, order = comparison.model, comparison.planned[:1]
    reasons = []
    if (factor := model.price_factors(order)[0]) < 1 and order[0]:
        reasons.append(
            f"A price break takes {100 * (1 - factor):.4g}% off the price of "
            f"{in_full(model.prices[0])}."
        )
    if model.terms.order_cost and order[0]:
        reasons.append(f"The order also pays the charge of {in_full(model.terms.order_cost)}.")
    if comparison.unused:
        reasons.append(
            f"Of all the planned orders, {in_full(comparison.unused)} is never used: on your terms "
            "it is cheaper or unavoidable to let it spoil or be left over. That is in the costs, "
            "and the baseline has the same terms."
        )
    return reasons


def shortfall_notices(month: pd.Period, owed: Array) -> list[Notice]:
    """Say when stock runs out, given what is `owed` in each month before today's order arrives."""
    if not owed.any():
        return []
    first, worst = month + int(np.flatnonzero(owed)[0]), month + int(owed.argmax())
    since = "" if first == worst else f"out in {first} and is "
    effect = "Open orders make that up before then."
    if owed[-1]:
        effect = f"The {in_full(owed[-1])} still owed then is added to that month's demand."
    text = (
        f"Stock runs {since}short by {in_full(owed.max())} in {worst}, and an order placed now "
        f"arrives in {month + len(owed)}. {effect} Get it sooner if you can."
    )
    return [Notice(NoticeKind.SHORT, text)]


def position_notices(
    model: CostModel, decision: Decision, horizon: int, pays_beyond_horizon: bool, is_cut: bool
) -> list[Notice]:
    """Return what the buyer should check about the stock, the demand and the limits."""
    position, terms, stocks = model.position, model.terms, model.stocks_without_orders
    lead, count = terms.lead_time, terms.lead_time + 1 + horizon
    spare = (stocks - model.safety_stocks)[:count]
    last = position.month + len(spare) - 1
    notices = []
    if decision.warning:
        notices.append(Notice(NoticeKind.LATER_DEMAND_UNMET, decision.warning))
    if len(stocks) < count:
        text = f"Demand is given only to {last}; none is assumed after it."
        notices.append(Notice(NoticeKind.DEMAND_ENDS, text))
    if spare.min() >= 0:
        text = f"Stock and open orders already cover all demand to {last}."
        notices.append(Notice(NoticeKind.ALREADY_COVERED, text))
    if spare[:lead].min(initial=0) < -position.noise:
        text = "Stock falls below the safety stock before this order can arrive."
        notices.append(Notice(NoticeKind.LOW_STOCK, text))
    if (spoiled := model.flows(np.zeros(0)).spoiled.sum()) > position.noise:
        text = f"Of the stock and open orders, {in_full(spoiled)} will spoil before it can be used."
        notices.append(Notice(NoticeKind.STOCK_WILL_SPOIL, text))
    if (model.safety_stocks[lead:count] < terms.safety_stock).any():
        text = "Less than the safety stock is kept in months when more would only spoil."
        notices.append(Notice(NoticeKind.SAFETY_STOCK_LOWERED, text))
    if stocks.max() > terms.room:
        fullest = position.month + int(stocks.argmax())
        text = f"Stock and open orders alone exceed the storage limit in {fullest}."
        notices.append(Notice(NoticeKind.OVER_STORAGE_LIMIT, text))
    if terms.maximum_order is not None and terms.maximum_order < position.demands.mean():
        text = "The maximum order is below the mean demand, so supply cannot keep up for long."
        notices.append(Notice(NoticeKind.SUPPLY_TOO_SLOW, text))
    if is_cut:
        text = f"The budget cuts this order from {in_full(decision.order)}."
        return [*notices, Notice(NoticeKind.CUT_BY_BUDGET, text)]  # The rest is of the uncut order.
    if not np.isclose(decision.order, decision.wanted, rtol=1e-6, atol=0):
        causes = "charge, breaks and limits" if terms.rewards_size else "limits"
        text = f"Without your {causes}, the order would be {in_full(decision.wanted)}."
        notices.append(Notice(NoticeKind.CHANGED_BY_TERMS, text))
    is_covered = spare[lead:].min() + decision.order >= -position.noise
    has_later_demand = position.demands[count:].any()
    is_unspoilt = terms.shelf_life is None or terms.shelf_life > horizon + 1
    if pays_beyond_horizon and is_covered and has_later_demand and is_unspoilt:
        months = "1 month" if horizon == 1 else f"{horizon} months"
        text = (
            f"The horizon is what limits this order: it would pay to cover more than {months} "
            "ahead. If you can, raise --horizon."
        )
        notices.append(Notice(NoticeKind.LIMITED_BY_HORIZON, text))
    return notices


def market_reasons(market: Market, outlook: Outlook, holding: float) -> list[str]:
    """Say where today's price comes from, and what the quote and each announced change mean."""
    return [
        *_own_price_reasons(market),
        *_price_reasons(market, outlook),
        *_quote_reasons(market, outlook, holding),
        *_change_reasons(market.price, market.changes, market.month, holding),
    ]


def _own_price_reasons(market: Market) -> list[str]:
    """Say how the buyer's price follows from the series', or that it follows none."""
    if market.is_fixed:
        return [f"The price is fixed at {in_full(market.price)}, so there is nothing to forecast."]
    if market.own_price.is_the_series:
        return []
    factor, premium = market.own_price.factor, market.own_price.premiums.iloc[-1]
    formula = in_full(market.series.iloc[-1]) + (f" times {factor:.8g}" if factor != 1 else "")
    if premium:
        formula += f", {'plus' if premium > 0 else 'less'} {in_full(abs(premium))}"
    return [f"Your price of {in_full(market.price)} is the series' {formula}."]


def _price_reasons(market: Market, outlook: Outlook) -> list[str]:
    """Say which quote today's price is, or under `previous-month`, what next month's looks like."""
    known, month = market.pricing.known, market.month
    if known is None or month not in known.index:
        return []
    row = known.loc[month]
    latest, mean_so_far = map(market.own_price.today, row[["latest", "so_far"]])
    if market.pricing.kind != PREVIOUS:
        if np.isclose(latest, market.price):
            return [f"The market's price is the quote of {row['date']:%Y-%m-%d}."]
        return []
    opening = f"The price is {month - 1}'s average"
    if market.quote != market.price:
        opening = f"Without your quote, the price would be {month - 1}'s average"
    if market.own_forecast is not None or market.changes:
        return [f"{opening}, and later ones rest on what you gave."]
    dated = f", of {row['date']:%Y-%m-%d}" if market.pricing.is_quoted(month) else ""
    fixed, coming = 1 - row["remaining"], outlook.means[0, 0]
    so_far = f"{fixed:.0%} of its quotes are in, at an average of {mean_so_far:,.5g}"
    return [
        f"{opening}. Next month's, which is {month}'s average, is shaping up to be about "
        f"{coming:,.5g}: {abs(coming / market.price - 1):.1%} "
        f"{'higher' if coming >= market.price else 'lower'}. "
        f"{so_far if fixed else 'None of its quotes is in yet'}, and the latest is "
        f"{latest:,.5g}{dated}."
    ]


def _months_paid(gain: float, holding: float) -> str:
    if holding <= 0 or gain / holding > 120:
        return "for as long as you can store it"
    months = math.ceil(gain / holding - 1e-9) - 1
    if months < 1:
        return "for less than a month"
    return "for 1 month" if months == 1 else f"for {months} months"


def _quote_reasons(market: Market, outlook: Outlook, holding: float) -> list[str]:
    """Compare the quote with what waiting would cost, if the market stands still."""
    quote, price = market.quote, market.price
    if quote == price:
        return []
    if market.pricing.kind == PREVIOUS:
        # Last month's average is on offer no longer than the quote is.
        coming = float(outlook.means[0, 0])
        return [
            f"The quote is {abs(quote / coming - 1):.1%} {'below' if quote < coming else 'above'} "
            f"the {coming:,.5g} that is expected next month."
        ]
    if quote < price:
        side, effect = "below", f"pays for holding stock {_months_paid(price - quote, holding)}"
    else:
        side, effect = "above", "is a reason to buy no more than you must"
    return [
        f"The quote is {abs(quote / price - 1):.1%} {side} the market's {price:,.6g}, "
        f"which {effect}."
    ]


def _change_reasons(price: float, changes: Changes, now: pd.Period, holding: float) -> list[str]:
    """Say how far ahead each announced change pays by itself."""
    reasons = []
    for month, change in changes.items():
        if change > 0:
            when = "now" if month == now + 1 else f"in {month - 1}, the last month before it"
            reasons.append(
                f"The rise of {100 * change:.4g}% in {month} pays for holding stock "
                f"{_months_paid(price * change, holding)}, if it is bought {when}."
            )
        elif change < 0:
            reasons.append(
                f"The cut of {-100 * change:.4g}% is a reason to leave {month} and later unbought."
            )
        price *= 1 + change
    return reasons


def market_notices(market: Market, terms: Terms, policy: Policy, outlook: Outlook) -> list[Notice]:
    """Return the notices on the prices, and on what the forecast cannot know."""
    notices, last = list(market.notices), market.month + market.horizon
    if market.is_short and not market.is_fixed:
        text = (
            f"With under {SHORTEST_HISTORY} months of prices there is no forecast of the market, "
            "no interval, and no weight on risk. The plan rests on what you gave."
        )
        notices.append(Notice(NoticeKind.SHORT_HISTORY, text))
    elif not market.has_no_forecast(policy):
        is_damped = policy.forecaster in (shrinkage_forecast, spot_forecast)
        sees_rise = market.own_forecast is None and outlook.means.max() >= market.price
        if is_damped and sees_rise and (trust := trust_in_a_rise(market.series)) < 0.995:
            text = (
                f"Prices have run far and fast, so the forecast keeps only {trust:.0%} of any "
                "further rise that it sees. A quote or an announced change still counts in full."
            )
            notices.append(Notice(NoticeKind.FAST_RISE, text))
    if market.has_stopped:
        effect = (
            "no rise is forecast" if market.has_no_forecast(policy) else "it may be out of date"
        )
        text = (
            f"The series has not moved for {STOPPED_MONTHS} months or more, so {effect}. Check "
            "that it is still kept up. A quote or an announced change counts in full."
        )
        notices.append(Notice(NoticeKind.FLAT_PRICE, text))
    if market.horizon < terms.horizon:
        text = f"The forecast ends in {last}, so the plan looks no further."
        notices.append(Notice(NoticeKind.OWN_FORECAST, text))
    if any(month > last for month in market.changes):
        text = f"A price change after {last} is beyond the horizon, and plays no part."
        notices.append(Notice(NoticeKind.UNUSED_OPTION, text))
    if market.changes and market.own_forecast is not None:
        text = "The price changes are applied on top of your forecast."
        notices.append(Notice(NoticeKind.OWN_FORECAST, text))
    return notices
