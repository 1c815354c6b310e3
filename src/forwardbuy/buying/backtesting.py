"""Whether buying ahead would have paid on the buyer's own prices."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from tqdm import tqdm

from forwardbuy.arrays import Array
from forwardbuy.buying.checking.inputs import (
    Amounts,
    as_month,
    backtest_span,
    bridged,
    usable_history,
)
from forwardbuy.buying.checking.plausibility import inflation_notices
from forwardbuy.buying.checking.pricing import AVERAGE, PREVIOUS, Pricing, likely_cap
from forwardbuy.buying.deciding.decision import Position, decide, months_in_view
from forwardbuy.buying.deciding.objective import objective_of
from forwardbuy.buying.explaining.savings import summarise_ledger, with_savings
from forwardbuy.buying.terms.terms import Terms, check_amount
from forwardbuy.errors import ForwardbuyError
from forwardbuy.forecast.outlook import Outlook
from forwardbuy.policy.catalogue import as_policy, with_built_in
from forwardbuy.policy.definition import Policy
from forwardbuy.policy.foresight import foreseen_prices
from forwardbuy.policy.names import BASELINE, DEFAULT_POLICY, FORESIGHT
from forwardbuy.policy.paper import revised
from forwardbuy.policy.rules import Rule


@dataclass(frozen=True)
class Backtest:
    """Every policy's record, and a verdict on one. docs/api.md explains the tables' columns."""

    summary: pd.DataFrame
    ledger: pd.DataFrame
    policy: str
    verdict: str
    notices: list[str]


@dataclass(frozen=True)
class Past:
    """Checked prices and demands, on which policies can be run under various terms."""

    priced: Pricing
    history: pd.Series
    span: pd.Series
    demands: Array
    on_hand: float = 0.0
    _outlooks: dict[tuple[int, int], Outlook] = field(default_factory=dict, init=False)

    def outlook(self, policy: Policy, horizon: int) -> Outlook:
        """Return a policy's forecasts, which are made once for all that share its forecaster."""
        own = self.priced.suited(policy)
        if (key := (id(own.forecaster), horizon)) not in self._outlooks:
            self._outlooks[key] = self.priced.outlook(own, self.history, self.span.index, horizon)
        return self._outlooks[key]

    def orders(self, policy: Policy, terms: Terms) -> Array:
        """Return what a policy orders in each month."""
        own = self.priced.suited(policy)
        holding = np.array([terms.holding_at(price) for price in self.span])
        waiting = own.waiting_outlook(self.outlook(policy, terms.horizon), holding)
        return _follow(own.full_rule, waiting, self.demands, self.on_hand, terms)

    def foreseen(self, policy: Policy, terms: Terms, others: list[Array]) -> Array:
        """Return the orders of perfect foresight, whichever policy's outlook it corrects."""
        outlook = self.outlook(policy, terms.horizon)
        return _foresee(outlook, self.demands, self.on_hand, terms, others)

    def ledger(self, orders: dict[str, Array], terms: Terms) -> pd.DataFrame:
        """Cost each policy's orders against the baseline's, which must be among them."""
        given = self.span, self.demands, self.on_hand, terms
        ledgers = [_ledger(name, own, *given) for name, own in orders.items()]
        return with_savings(pd.concat(ledgers, ignore_index=True), self.on_hand, terms.lead_time)


def backtest(
    prices: pd.Series,
    demand: Amounts = 100.0,
    on_hand: float = 0.0,
    *,
    start: str | pd.Period | None = None,
    end: str | pd.Period | None = None,
    policy: Policy | str = DEFAULT_POLICY,
    terms: Terms | None = None,
    deflator: pd.Series | None = None,
    progress: bool = False,
    accept_prices: bool = False,
    bridge_gaps: int = 0,
    pricing: str = AVERAGE,
    order_day: int | None = None,
) -> Backtest:
    """Run every policy month by month, each month knowing only the prices so far.

    Args:
        prices: Prices by month, with at least two years up to `start`.
        demand: One number for every month, a list from `start` on, or a series by month.
        on_hand: Stock before the first month.
        start: The first month; by default, the earliest possible.
        end: The last month; by default, the last with a price and a demand.
        policy: The policy that the verdict is about: a built-in one's name, or your own.
        terms: Costs, limits and risk. With a lead time, the first months' demand is taken as
            ordered before `start`, and is not costed.
        deflator: A price index. Money is then that of `start`.
        progress: Whether to show a progress bar on standard error.
        accept_prices: Whether to go on although a price looks absurd.
        bridge_gaps: The longest gap in `prices`, in months, to fill with the price before it.
        pricing: What an order pays: the month's `average`, the order day's `spot` quote, or the
            average of the `previous-month`. The last two need `prices` by day.
        order_day: The day of the month on which orders are placed; 20 by default.

    Raises:
        ForwardbuyError: If an input is unusable, or some month's limits cannot be met.
    """
    chosen = as_policy(policy)
    terms, priced = terms or Terms(), Pricing.of(prices, pricing, order_day)
    prices = priced.paid[: priced.last_quoted]
    prices, notices = bridged(
        prices, bridge_gaps, None if end is None else as_month(end, "The last month")
    )
    first, last, demands = backtest_span(prices, demand, start, end, terms.lead_time)
    history, checks = usable_history(prices, first, last, deflator, accept_prices=accept_prices)
    notices += priced.notices + checks + priced.checks(history.index, accept_prices) + terms.notices
    notices += (
        inflation := inflation_notices(history[first:], terms.holding_rate, deflator is not None)
    )
    span, on_hand = history[first:], check_amount("The stock on hand", on_hand)
    if on_hand >= demands[terms.lead_time :].sum():
        raise ForwardbuyError(
            f"Nothing needs buying in {first}..{last}, so there is no cost to compare. Give more "
            "demand, or less stock on hand."
        )
    past, policies = Past(priced, history, span, demands, on_hand), with_built_in(chosen)
    shown = tqdm(policies, "Back-testing", unit="policy", delay=1, disable=not progress)
    orders = {own.name: past.orders(own, terms) for own in shown}
    orders[FORESIGHT] = past.foreseen(chosen, terms, list(orders.values()))
    ledger = past.ledger(orders, terms)
    summary = summarise_ledger(ledger)
    verdict = _verdict(summary.loc[chosen.name], span.index)
    if pricing == PREVIOUS and summary["saving"][chosen.name] > 0:
        verdict += _if_capped(past, chosen, terms, summary["cost"][BASELINE])
    if inflation and summary["saving"][chosen.name] > 0:
        verdict += (
            " But prices rose faster than the cost of holding, so that may be only inflation."
        )
    return Backtest(summary, ledger, chosen.name, verdict, notices)


def _deliveries(orders: Array, demands: Array, lead: int) -> Array:
    """Return what arrives in each month; the first months' demand was ordered before the span."""
    return np.concatenate([demands[:lead], orders[: len(orders) - lead]])


def _follow(rule: Rule, waiting: Outlook, demands: Array, on_hand: float, terms: Terms) -> Array:
    """Return one policy's orders within the buyer's limits, which the vectorised engine lacks."""
    lead, stock = terms.lead_time, on_hand
    orders, earmarked = np.zeros((2, len(demands)))
    for month in range(len(demands) - lead):
        view = slice(month, month + months_in_view(terms))
        later = slice(month + lead + 1, month + lead + 1 + terms.horizon)
        position = Position(
            waiting.months[month], stock, demands[view], _deliveries(orders, demands, lead)[view]
        )
        objective = objective_of(rule, waiting, month, demands[later.start - 1 : later.stop], terms)
        decision = decide(rule, objective, position, terms, earmarked[later])
        orders[month], earmarked[later] = decision.order, decision.held
        stock = max(
            stock + (position.deliveries[0] if lead else decision.order) - demands[month], 0.0
        )
    return orders


def _foresee(
    outlook: Outlook, demands: Array, on_hand: float, terms: Terms, others: list[Array]
) -> Array:
    """Return the orders of a buyer who knows every price, and covers no more than the horizon."""
    prices, lead = outlook.prices, terms.lead_time
    holding = np.array([terms.holding_at(price) for price in prices])
    if not terms.has_lots:
        known = replace(outlook, means=foreseen_prices(prices, holding, terms.horizon))
        neutral = replace(terms, risk=0.0, risk_weight=None)
        return _follow(revised.full_rule, known, demands, on_hand, neutral)
    # A lot outlasts the horizon, so the whole span is planned at once, among plans that include
    # every policy's. Its leftover is credited at the last price, as the ledger's is.
    start = Position(outlook.months[0], on_hand, demands, _deliveries(0 * demands, demands, lead))
    lots, count = start.lots(terms, terms.horizon), len(demands) - lead
    totals, placed = np.cumsum(others, axis=1)[:, :count], np.array(others)[:, :count]
    went = np.where(
        placed > lots.smallest, totals, np.where(placed > 0, totals - placed + 2 * lots.noise, 0)
    )
    is_further = went.max(axis=0) > lots.reach + lots.noise
    reach = np.where(is_further, np.where(placed > 0, totals, 0).max(axis=0), lots.reach)
    lots = replace(lots, known=list(totals), reach=np.maximum.accumulate(reach))
    return np.pad(lots.orders(lots.costs(prices[:count], holding[lead:], prices[-1])), (0, lead))


def _ledger(
    name: str, orders: Array, prices: pd.Series, demands: Array, on_hand: float, terms: Terms
) -> pd.DataFrame:
    deliveries = _deliveries(orders, demands, terms.lead_time)
    stocks = on_hand + np.cumsum(deliveries - demands)
    stocks[stocks < 1e-9 * demands.max()] = 0.0
    holding = np.array([terms.holding_at(price) for price in prices]) * stocks
    columns = {"policy": name, "month": prices.index, "price": prices.to_numpy(), "demand": demands}
    columns |= {"order": orders, "delivery": deliveries, "stock": stocks}
    return pd.DataFrame(
        columns | {"purchase_cost": orders * prices.to_numpy(), "holding_cost": holding}
    )


def _if_capped(past: Past, policy: Policy, terms: Terms, as_needed: float) -> str:
    """Say what is left of a saving under a cap on volume, such as a supplier would set."""
    if (cap := likely_cap(past.demands, terms)) is None:
        return ""
    try:
        orders = past.orders(policy, replace(terms, maximum_order=cap))
    except ForwardbuyError:
        return " A cap on volume would cut that."
    saving = 100 - 100 * past.ledger({BASELINE: orders}, terms)["cost"].sum() / as_needed
    return f" With orders capped at {cap:,.6g} a month, as they may be, it saves {saving:z.2f}%."


def _verdict(row: pd.Series, months: pd.PeriodIndex) -> str:
    span, saving = f"from {months[0]} to {months[-1]}", row["saving"]
    if row["finding"] == "same orders":
        return f"The {row.name} policy would have bought only as needed {span}, and saved nothing."
    effect = f"{saving:.2f}% less" if saving >= 0 else f"{-saving:.2f}% more"
    opening = f"The {row.name} policy would have cost {effect} than buying as needed, {span}."
    if row["finding"] == "too short":
        return f"{opening} The span is too short to tell that from zero."
    interval = f"The 95% interval for the saving is {row['low']:.2f}% to {row['high']:.2f}%"
    endings = {
        "saved": "so it paid",
        "lost": "so it lost",
        "unclear": "so it cannot be told from zero",
    }
    return f"{opening} {interval}, {endings[row['finding']]}."
