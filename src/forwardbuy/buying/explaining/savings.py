"""What a back-test's ledger says of each policy, against buying as needed."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from forwardbuy.buying.deciding.model import CostModel
from forwardbuy.model.arrays import Array
from forwardbuy.model.intervals import SHORTEST_SPAN, saving_interval
from forwardbuy.model.names import BASELINE

_ROUNDING = 1e-9  # per cent


def ledger_table(model: CostModel, orders: Mapping[str, Array]) -> pd.DataFrame:
    """Return each policy's months, with its `saving` on the baseline, which must be among them."""
    ledgers = {policy: _ledger(model, policy, schedule) for policy, schedule in orders.items()}
    for ledger in ledgers.values():
        ledger.insert(
            ledger.columns.get_loc("cost") + 1, "saving", ledgers[BASELINE]["cost"] - ledger["cost"]
        )
    return pd.concat(ledgers.values(), ignore_index=True)


def _ledger(model: CostModel, policy: str, orders: Array) -> pd.DataFrame:
    """Return one policy's months. In `cost`, stock and open orders are valued at the month's price.

    Cash alone would show a loss in the month of a large order and gains after it. These costs add
    up to all that was paid, plus the worth of the opening stock, less that of any left at the end.
    """
    position, flows = model.position, model.flows(orders)
    flows.stocks[flows.stocks < position.noise] = 0.0
    paid = model.costs(flows)
    on_order = np.cumsum(flows.orders - (flows.deliveries - position.deliveries))
    values = model.prices * min(model.terms.tiers.values())
    worth = np.append(position.on_hand * values[0], (flows.stocks + on_order) * values)
    return pd.DataFrame(
        {
            "policy": policy,
            "month": pd.period_range(position.month, periods=len(orders)),
            "price": model.prices,
            "demand": position.demands,
            "order": orders,
            "delivery": flows.deliveries,
            "stock": flows.stocks,
            "purchase_cost": paid.purchase,
            "holding_cost": paid.holding,
            "cost": np.sum(paid, axis=0) - np.diff(worth),
            "order_cost": paid.ordering,
            "spoiled": flows.spoiled,
        }
    )


def summarise_ledger(ledger: pd.DataFrame) -> pd.DataFrame:
    """Return one row for each policy. Savings are percentages of the cost of buying as needed."""
    baseline = ledger[ledger["policy"] == "no_forward"]
    bills, orders = baseline["cost"].to_numpy(), baseline["order"].to_numpy()
    years = baseline["month"].dt.year.to_numpy()
    yearly = pd.Series(bills).groupby(years).agg(["sum", "size"]).query("sum > 0")
    yearly = yearly[yearly["size"] >= min(6, yearly["size"].max())]  # A stub is not a year.
    rows = {}
    for policy, entries in ledger.groupby("policy", sort=False):
        savings = entries["saving"].to_numpy()
        by_year = (100 * pd.Series(savings).groupby(years).sum() / yearly["sum"]).dropna()
        low = high = np.nan
        if len(entries) >= SHORTEST_SPAN:
            low, high = map(float, saving_interval(savings[:, None], bills[:, None]))
        is_same = np.allclose(entries["order"], orders, rtol=0, atol=1e-9 * orders.max())
        findings = {
            "same orders": is_same,
            "too short": np.isnan(low),
            "saved": low > _ROUNDING,
            "lost": high < -_ROUNDING,
        }
        rows[policy] = {
            "cost": entries["cost"].sum(),
            "cost_ratio": 100 * (entries["cost"].sum() / baseline["cost"].sum()),
            "saving": 100 * savings.sum() / bills.sum(),
            "low": low,
            "high": high,
            "finding": next((name for name, applies in findings.items() if applies), "unclear"),
            "worst_year": int(by_year.round(9).idxmin()),
            "worst_year_saving": by_year.min(),
            "peak_stock": entries["stock"].max(),
        }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("policy")
