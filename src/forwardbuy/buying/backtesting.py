"""Whether buying ahead would have paid on the buyer's own prices."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from tqdm import tqdm

from forwardbuy.arrays import Array
from forwardbuy.buying.decision import Position, decide
from forwardbuy.buying.inputs import (
    SHORTEST_HISTORY,
    Amounts,
    as_month,
    as_monthly,
    by_month_from,
    earliest_usable,
    is_dated,
    usable_history,
)
from forwardbuy.buying.objective import objective_of
from forwardbuy.buying.savings import summarise_ledger, with_savings
from forwardbuy.buying.terms import Terms, check_amount
from forwardbuy.errors import ForwardbuyError
from forwardbuy.forecast.outlook import Outlook
from forwardbuy.policy.catalogue import DEFAULT_POLICY, FORESIGHT, with_built_in
from forwardbuy.policy.definition import Policy, as_policy
from forwardbuy.policy.foresight import foreseen_prices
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

    Raises:
        ForwardbuyError: If an input is unusable, or some month's limits cannot be met.
    """
    chosen = as_policy(policy)
    terms, prices = terms or Terms(), as_monthly(prices, "The price series")
    first, last, demands = _span(prices, demand, start, end, terms.lead_time)
    history, notices = usable_history(prices, first, last, deflator)
    span, on_hand = history[first:], check_amount("The stock on hand", on_hand)
    if on_hand >= demands[terms.lead_time :].sum():
        raise ForwardbuyError(
            f"Nothing needs buying in {first}..{last}, so there is no cost to compare. Give more "
            "demand, or less stock on hand."
        )
    holding = np.array([terms.holding_at(price) for price in span])
    outlooks: dict[int, Outlook] = {}
    ledgers = []
    for own in tqdm(
        with_built_in(chosen), "Back-testing", unit="policy", delay=1, disable=not progress
    ):
        if (key := id(own.forecaster)) not in outlooks:
            outlooks[key] = own.outlook(history, span.index, terms.horizon)
        waiting = own.waiting_outlook(outlooks[key], holding)
        ledgers.append(_run(own.name, own.full_rule, waiting, demands, on_hand, terms))
    known = replace(waiting, means=foreseen_prices(waiting.prices, holding, terms.horizon))
    neutral = replace(terms, risk=0.0, risk_weight=None)
    ledgers.append(_run(FORESIGHT, revised.full_rule, known, demands, on_hand, neutral))
    ledger = with_savings(pd.concat(ledgers, ignore_index=True), on_hand, terms.lead_time)
    summary = summarise_ledger(ledger)
    verdict = _verdict(summary.loc[chosen.name], span.index)
    return Backtest(summary, ledger, chosen.name, verdict, notices)


def _span(
    prices: pd.Series,
    demand: Amounts,
    start: str | pd.Period | None,
    end: str | pd.Period | None,
    lead: int,
) -> tuple[pd.Period, pd.Period, Array]:
    last = prices.index[-1] if end is None else as_month(end, "The last month")
    if start is not None:
        first = as_month(start, "The first month")
    else:
        reach = min(max(last, prices.index[0]), prices.index[-1])
        first = earliest_usable(prices, reach) + SHORTEST_HISTORY - 1
        if is_dated(demand):
            first = max(first, as_monthly(demand, "Demand").index[0])
    if last - lead <= first:
        raise ForwardbuyError(
            f"The span is too short: it would run from {first} to {last}. A back-test needs "
            f"{SHORTEST_HISTORY} unbroken months of prices above zero, and then at least "
            f"{lead + 1} more. Add prices, or change --from and --to."
        )
    count = last.ordinal - first.ordinal + 1
    demands = by_month_from(demand, first, count, "Demand")
    if len(demands) < (lead + 2 if end is None else count):
        raise ForwardbuyError(
            f"Demand ends in {first + len(demands) - 1}, and the back-test runs to {last}. Give "
            "one number, or one for every month."
        )
    return first, first + len(demands) - 1, demands


def _run(
    name: str, rule: Rule, waiting: Outlook, demands: Array, on_hand: float, terms: Terms
) -> pd.DataFrame:
    """Follow one policy within the buyer's limits, which the vectorised engine does not know."""
    prices = pd.Series(waiting.prices, waiting.months)
    lead, count = terms.lead_time, len(prices)
    orders, stocks, deliveries, earmarked = np.zeros((4, count))
    deliveries[:lead], stock = demands[:lead], on_hand
    for month in range(count):
        if month + lead < count:
            view = slice(month, month + lead + 1 + terms.horizon)
            later = slice(month + lead + 1, view.stop)
            position = Position(prices.index[month], stock, demands[view], deliveries[view])
            objective = objective_of(rule, waiting, month, position.demands[lead:], terms)
            orders[month], _, earmarked[later] = decide(
                rule, objective, position, terms, earmarked[later]
            )
            deliveries[month + lead] = orders[month]
        stock = stocks[month] = max(stock + deliveries[month] - demands[month], 0.0)
    holding = np.array([terms.holding_at(price) for price in prices]) * stocks
    columns = {"policy": name, "month": prices.index, "price": prices.to_numpy(), "demand": demands}
    columns |= {"order": orders, "delivery": deliveries, "stock": stocks}
    return pd.DataFrame(
        columns | {"purchase_cost": orders * prices.to_numpy(), "holding_cost": holding}
    )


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
