"""What a back-test's ledger says of each policy, against buying as needed."""

import numpy as np
import pandas as pd

from forwardbuy.buying.explaining.intervals import SHORTEST_SPAN, saving_interval

_ROUNDING = 1e-9  # per cent


def with_savings(ledger: pd.DataFrame, on_hand: float, lead_time: int) -> pd.DataFrame:
    """Add each month's `cost` and `saving`, with stock and open orders valued at its price.

    Cash alone would show a loss in the month of a large order and gains after it. These costs add
    up to all that was paid, plus the worth of the opening stock, less that of any left at the end.
    """
    policies = ledger.groupby("policy", sort=False)
    served = ledger["demand"].where(policies.cumcount() >= lead_time, 0.0)
    owned = (ledger["order"] - served).groupby(ledger["policy"]).cumsum() + on_hand
    worth = owned * ledger["price"]
    opening = worth.groupby(ledger["policy"]).shift(fill_value=on_hand * ledger["price"].iloc[0])
    cost = ledger["purchase_cost"] + ledger["holding_cost"] - (worth - opening)
    baseline = cost[ledger["policy"] == "no_forward"].to_numpy()
    return ledger.assign(cost=cost, saving=np.tile(baseline, policies.ngroups) - cost)


def summarise_ledger(ledger: pd.DataFrame) -> pd.DataFrame:
    """Return one row for each policy. Savings are percentages of the cost of buying as needed."""
    baseline = ledger[ledger["policy"] == "no_forward"]
    bills, orders = baseline["cost"].to_numpy(), baseline["order"].to_numpy()
    years = baseline["month"].dt.year.to_numpy()
    yearly = pd.Series(bills).groupby(years).agg(["sum", "size"]).query("sum > 0")
    yearly = yearly[yearly["size"] >= min(6, yearly["size"].max())]  # A stub is not a year.
    rows = {}
    for policy, own in ledger.groupby("policy", sort=False):
        savings = own["saving"].to_numpy()
        by_year = (100 * pd.Series(savings).groupby(years).sum() / yearly["sum"]).dropna()
        low = high = np.nan
        if len(own) >= SHORTEST_SPAN:
            low, high = map(float, saving_interval(savings[:, None], bills[:, None]))
        is_same = np.allclose(own["order"], orders, rtol=0, atol=1e-9 * orders.max())
        findings = {
            "same orders": is_same,
            "too short": np.isnan(low),
            "saved": low > _ROUNDING,
            "lost": high < -_ROUNDING,
        }
        rows[policy] = {
            "cost": own["cost"].sum(),
            "cost_ratio": 100 * (own["cost"].sum() / baseline["cost"].sum()),
            "saving": 100 * savings.sum() / bills.sum(),
            "low": low,
            "high": high,
            "finding": next((name for name, applies in findings.items() if applies), "unclear"),
            "worst_year": int(by_year.round(9).idxmin()),
            "worst_year_saving": by_year.min(),
            "peak_stock": own["stock"].max(),
        }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("policy")
