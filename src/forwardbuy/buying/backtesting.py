"""Whether buying ahead would have paid on the buyer's own prices."""

from dataclasses import dataclass, replace

import pandas as pd
from tqdm import tqdm

from forwardbuy.buying.history import (
    as_month,
    backtest_span,
    bridged,
    usable_history,
)
from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.buying.options import AVERAGE, PREVIOUS, USUAL_ORDER_DAY, Options, about
from forwardbuy.buying.own_price import OwnPrice, check_above_zero
from forwardbuy.buying.past import Past, ledger_table, summarise_ledger
from forwardbuy.buying.plausibility import inflation_notices
from forwardbuy.buying.pricing import Pricing, likely_cap
from forwardbuy.buying.terms import Terms, check_amount
from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.catalogue import Policy, with_built_in
from forwardbuy.model.names import BASELINE, FORESIGHT


@dataclass(frozen=True)
class Backtest:
    """Every policy's record, and a verdict on one. docs/api.md explains the tables' columns."""

    summary: pd.DataFrame
    ledger: pd.DataFrame
    policy: str
    verdict: str
    notices: list[Notice]
    pricing: str = AVERAGE
    order_day: int | None = None


def run_backtest(prices: pd.Series, options: Options, progress: bool) -> Backtest:
    """Run every policy over the span, and give the verdict on the chosen one."""
    chosen, terms, start, end = options.policy, options.terms, options.start, options.end
    pricing, deflator, accept = options.pricing, options.deflator, options.accept_prices
    with about("series", "pricing"):
        priced = Pricing.of(prices, pricing, options.order_day)
    with about("series", "start", "end"):
        until = None if end is None else as_month(end, "The last month")
        prices, notices = bridged(priced.paid[: priced.last_quoted], options.bridge_gaps, until)
        first, last, demands = backtest_span(prices, options.demand, start, end, terms.lead_time)
        history, checks = usable_history(prices, first, last, deflator, accept_prices=accept)
        notices += priced.notices + checks + priced.checks(history.index, accept)
    inflation = inflation_notices(history[first:], terms.holding_rate, deflator is not None)
    notices += terms.notices + inflation
    own_price = OwnPrice.of(options, history, prices)
    span = own_price.by_month(history[first:])
    check_above_zero(span)
    on_hand = check_amount("The stock on hand", options.on_hand)
    if on_hand >= demands[terms.lead_time :].sum():
        raise ForwardbuyError(
            f"Nothing needs buying in {first}..{last}, so there is no cost to compare. Give more "
            "demand, or less stock on hand."
        )
    past, policies = Past(priced, history, span, demands, on_hand, own_price), with_built_in(chosen)
    shown = tqdm(policies, "Back-testing", unit="policy", delay=1, disable=not progress)
    orders = {each.name: past.orders(each, terms) for each in shown}
    orders[FORESIGHT] = past.foreseen(chosen, terms, list(orders.values()))
    ledger = ledger_table(past.model(terms), orders)
    summary = summarise_ledger(ledger)
    notices += _spoilage_notices(ledger, chosen.name)
    verdict = _verdict(summary.loc[chosen.name], chosen.label or chosen.name, span.index)
    if pricing == PREVIOUS and summary["saving"][chosen.name] > 0:
        verdict += _if_capped(past, chosen, terms, summary["cost"][BASELINE])
    if inflation and summary["saving"][chosen.name] > 0:
        verdict += (
            " But prices rose faster than the cost of holding, so that may be only inflation."
        )
    day = None if pricing == AVERAGE else options.order_day or USUAL_ORDER_DAY
    return Backtest(summary, ledger, chosen.name, verdict, notices, pricing, day)


def _spoilage_notices(ledger: pd.DataFrame, policy: str) -> list[Notice]:
    rows = ledger[ledger["policy"] == policy]
    share = rows["spoiled"].sum() / rows["demand"].sum()
    if share < 1e-9:
        return []
    text = (
        f"Under {policy}, {rows['spoiled'].sum():,.6g} spoils unused, which is {share:.1%} of "
        "the demand. That is in its cost, and the ledger has the months."
    )
    return [Notice(NoticeKind.SPOILED_IN_BACKTEST, text)]


def _if_capped(past: Past, policy: Policy, terms: Terms, as_needed: float) -> str:
    """Say what is left of a saving under a cap on volume, such as a supplier would set."""
    if (cap := likely_cap(past.demands, terms)) is None:
        return ""
    try:
        orders = past.orders(policy, replace(terms, maximum_order=cap))
    except ForwardbuyError:
        return " A cap on volume would cut that."
    saving = (
        100 - 100 * ledger_table(past.model(terms), {BASELINE: orders})["cost"].sum() / as_needed
    )
    return f" With orders capped at {cap:,.6g} a month, as they may be, it saves {saving:z.2f}%."


def _verdict(row: pd.Series, policy: str, months: pd.PeriodIndex) -> str:
    span, saving = f"from {months[0]} to {months[-1]}", row["saving"]
    if row["finding"] == "same orders":
        return f"The {policy} policy would have bought only as needed {span}, and saved nothing."
    effect = f"{saving:.2f}% less" if saving >= 0 else f"{-saving:.2f}% more"
    opening = f"The {policy} policy would have cost {effect} than buying as needed, {span}."
    if row["finding"] == "too short":
        return f"{opening} The span is too short to tell that from zero."
    interval = f"The 95% interval for the saving is {row['low']:.2f}% to {row['high']:.2f}%"
    endings = {
        "saved": "so it paid",
        "lost": "so it lost",
        "unclear": "so it cannot be told from zero",
    }
    return f"{opening} {interval}, {endings[row['finding']]}."
