"""What does buying ahead save under each way of setting an order's price?"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.buying.history import usable_history
from forwardbuy.buying.options import AVERAGE, PREVIOUS, PRICINGS, USUAL_ORDER_DAY
from forwardbuy.buying.past import Past, ledger_table, summarise_ledger
from forwardbuy.buying.pricing import Pricing
from forwardbuy.buying.reasons import price_interval
from forwardbuy.buying.terms import Terms
from forwardbuy.model.catalogue import Policy, recommended
from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.names import BASELINE, FORESIGHT
from forwardbuy.replication.studies.trials import DEMAND, months_within

# A term of `Terms`, and its size in months of demand.
Limit = tuple[str, float]
FREE, STORAGE = ("none", np.nan), ("storage_limit", 1.0)
CAPS = [("maximum_order", multiple) for multiple in (1.1, 1.25, 1.5, 2.0, 3.0)]
ORDER_DAYS = 1, 5, 10, 15, 20, 25, 31
_KEYS = ["pricing", "span", "order_day", "limit", "multiple", "policy"]


def quotes_of(rows: pd.DataFrame, name: str | None = None) -> tuple[pd.Series, pd.Series]:
    """Return one series' quotes by date, and their averages by month."""
    quotes = pd.Series(rows["quote"].to_numpy(float), pd.DatetimeIndex(rows["date"]), name=name)
    return quotes, quotes.groupby(quotes.index.to_period("M")).mean()


def past_of(priced: Pricing, months: pd.PeriodIndex) -> Past:
    """Return the back-test of a constant demand over these months."""
    history, _ = usable_history(priced.paid, months[0], months[-1], None, accept_prices=True)
    return Past(priced, history, history[months], np.full(len(months), DEMAND))


def limited(terms: Terms, limit: Limit) -> Terms:
    """Return the terms with that limit added."""
    name, multiple = limit
    changes: dict[str, Any] = {} if limit is FREE else {name: multiple * DEMAND}
    return replace(terms, **changes)


def _ratios(past: Past, policies: Sequence[Policy], terms: Terms, limit: Limit) -> pd.DataFrame:
    """Return the policies' cost ratios within a limit, and for several, perfect foresight's too."""
    name, multiple = limit
    terms = limited(terms, limit)
    orders = {policy.name: past.orders(policy, terms) for policy in policies}
    if len(policies) > 1:
        orders[FORESIGHT] = past.foreseen(policies[0], terms, list(orders.values()))
    summary = summarise_ledger(
        ledger_table(past.model(terms), {BASELINE: past.demands} | orders)
    ).drop(BASELINE)
    return summary[["cost_ratio", "worst_year"]].assign(
        low=100 - summary["high"],
        high=100 - summary["low"],
        worst_ratio=100 - summary["worst_year_saving"],
        first=str(past.span.index[0]),
        last=str(past.span.index[-1]),
        limit=name,
        multiple=multiple,
    )


def _coverage(outlook: Outlook) -> Iterator[dict[str, float]]:
    for lead in range(1, outlook.horizon + 1):
        deviations = np.sqrt(outlook.covariances[:-lead, lead - 1, lead - 1])
        low, high = price_interval(outlook.means[:-lead, lead - 1], deviations)
        paid = outlook.prices[lead:]
        is_within = (low <= paid) & (paid <= high)
        yield {"lead": lead, "cases": len(paid), "coverage": 100 * is_within.mean()}


def run_pricings(
    daily: pd.DataFrame,
    policies: Sequence[Policy],
    terms: Terms,
    spans: Mapping[str, tuple[str, str]],
) -> dict[str, pd.DataFrame]:
    """Return the back-tests' `ratios`, and the `coverage` of the recommended policy's intervals."""
    quotes, averages = quotes_of(daily, "wti")
    if not len(whole := months_within(averages, spans["design"][0], None)):
        return {
            "ratios": pd.DataFrame(columns=_KEYS),
            "coverage": pd.DataFrame(columns=["pricing", "lead"]),
        }
    parts = {name: months_within(averages, *ends) for name, ends in spans.items()}
    everyone = [policy for policy in policies if policy.name != BASELINE]
    tables: list[pd.DataFrame] = []
    coverage = []

    def run(past: Past, span: str, day: int, who: Sequence[Policy], limits: list[Limit]) -> None:
        kind = past.priced.kind
        keys = {"pricing": kind, "span": span, "order_day": day}
        tables.extend(_ratios(past, who, terms, limit).assign(**keys) for limit in limits)

    for kind in PRICINGS:
        priced = Pricing.of(quotes, kind, USUAL_ORDER_DAY)
        past, limits = past_of(priced, whole), [FREE, STORAGE] if kind == PREVIOUS else [FREE]
        run(past, "whole", USUAL_ORDER_DAY, everyone, limits)
        for span, months in parts.items():
            if len(months):
                run(past_of(priced, months), span, USUAL_ORDER_DAY, [recommended], limits)
        if kind != AVERAGE:
            outlook = past.outlook(recommended, terms.horizon)
            coverage += [{"pricing": kind, **row} for row in _coverage(outlook)]
        if kind == PREVIOUS:
            run(past, "whole", USUAL_ORDER_DAY, [recommended], CAPS)
    for day in sorted({*ORDER_DAYS} - {USUAL_ORDER_DAY}):
        past = past_of(Pricing.of(quotes, PREVIOUS, day), whole)
        run(past, "whole", day, [recommended], [FREE, STORAGE])
    rows = [row for table in tables for row in table.reset_index().to_dict("records")]
    return {"ratios": pd.DataFrame(rows), "coverage": pd.DataFrame(coverage)}
