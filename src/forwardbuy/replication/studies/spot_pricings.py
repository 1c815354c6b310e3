"""Do the savings under each pricing hold on all of EIA's spot prices, and on any order day?"""

from collections.abc import Mapping, Sequence

import pandas as pd

from forwardbuy.buying.options import PREVIOUS, SPOT
from forwardbuy.buying.past import Past, ledger_table, summarise_ledger
from forwardbuy.buying.pricing import Pricing
from forwardbuy.buying.terms import Terms
from forwardbuy.model.catalogue import recommended
from forwardbuy.model.names import BASELINE
from forwardbuy.replication.studies.panel import cost_ratios
from forwardbuy.replication.studies.pricings import FREE, STORAGE, limited, past_of, quotes_of
from forwardbuy.replication.studies.trials import months_within

ORDER_DAYS = 5, 10, 15, 20, 25
_LIMITS = {SPOT: [FREE], PREVIOUS: [FREE, STORAGE]}
_KEYS = ["pricing", "limit", "order_day", "series"]


def _ledger(past: Past, terms: Terms) -> pd.DataFrame:
    """Return the months of the recommended policy, and of buying as needed."""
    orders = {BASELINE: past.demands, recommended.name: past.orders(recommended, terms)}
    return ledger_table(past.model(terms), orders)


def _monthly_savings(name: str, ledger: pd.DataFrame) -> pd.DataFrame:
    """Return a series' bills and savings in the form that the panel summarises."""
    baseline = ledger[ledger["policy"] == BASELINE]
    ahead = ledger[ledger["policy"] == recommended.name]
    return pd.DataFrame(
        {
            "series": name,
            "month": baseline["month"].astype(str).to_numpy(),
            "bill": baseline["cost"].to_numpy(),
            recommended.name: ahead["saving"].to_numpy(),
        }
    )


def _ratios(ledgers: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Return each series' cost ratio and worst year, and the mean of the ratios."""
    savings = pd.concat(_monthly_savings(name, ledger) for name, ledger in ledgers.items())
    ratios = cost_ratios(savings).drop(columns="policy")
    summaries = pd.DataFrame(
        [summarise_ledger(ledger).loc[recommended.name] for ledger in ledgers.values()],
        index=list(ledgers),
    )
    return ratios.assign(
        worst_year=ratios["series"].map(summaries["worst_year"].astype(str)).fillna(""),
        worst_ratio=100 - ratios["series"].map(summaries["worst_year_saving"]),
    )


def run_spot_pricings(
    table: pd.DataFrame, terms: Terms, span: tuple[str, str], days: Sequence[int] = ORDER_DAYS
) -> pd.DataFrame:
    """Back-test the recommended policy on each series of quotes that is long enough."""
    members = {}
    for name, rows in table.groupby("series"):
        quotes, averages = quotes_of(rows)
        if len(months := months_within(averages, *span)):
            members[str(name)] = quotes, months
    if not members:
        return pd.DataFrame(columns=_KEYS)
    tables = []
    for pricing, limits in _LIMITS.items():
        for day in days:
            pasts = {
                name: past_of(Pricing.of(quotes, pricing, day), months)
                for name, (quotes, months) in members.items()
            }
            for limit in limits:
                within = limited(terms, limit)
                ratios = _ratios({name: _ledger(past, within) for name, past in pasts.items()})
                tables.append(ratios.assign(pricing=pricing, limit=limit[0], order_day=day))
    return pd.concat(tables, ignore_index=True)
