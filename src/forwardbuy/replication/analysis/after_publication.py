"""What the paper's policies did after its last month, with nothing tuned again."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from forwardbuy.model.forecasts import Forecaster, real_time_outlook
from forwardbuy.model.intervals import SHORTEST_SPAN, saving_interval
from forwardbuy.model.policies import simulate
from forwardbuy.model.prices import deflate
from forwardbuy.replication.analysis.published import published_policies
from forwardbuy.replication.analysis.timeline import stock_gains
from forwardbuy.replication.experiment.weights import RiskWeights

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Windows

FEWEST_MONTHS = 12
_COLUMNS = ["policy", "risk_weight", "cost_ratio", "low", "high", "first", "last"]


def unbroken_prices(
    nominal: pd.Series, index: pd.Series, base_month: str, windows: Windows
) -> pd.Series:
    """Return real prices from the history's start until either series ends or has a gap.

    After the evaluation window, a value that is not positive counts as a gap.
    """
    last = pd.Period(windows.evaluation[1], "M")
    while nominal.get(last + 1, 0) > 0 and index.get(last + 1, 0) > 0:
        last += 1
    return deflate(nominal[windows.history_start : last], index, base_month)


def later_ledger(
    prices: pd.Series,
    months: pd.PeriodIndex,
    forecaster: Forecaster,
    horizon: int,
    holding_cost: float,
    weights: RiskWeights,
) -> pd.DataFrame:
    """Return the monthly `bill` as needed, and the `stock` and `saving` of both programs.

    Each month is forecast from the past alone. Demand is fixed at its mean, and stock starts at 0.
    """
    outlook = real_time_outlook(prices, months, forecaster, horizon)
    paid = outlook.prices[:, np.newaxis]
    demands, parts = np.full(paid.shape, weights.mean_demand), []
    for policy in published_policies(["original", "revised"], outlook, holding_cost, weights):
        stocks = simulate(policy, demands).stocks
        columns = {
            "policy": policy.policy,
            "risk_weight": float(policy.risk_weight),
            "month": months.astype(str),
            "bill": (demands * paid).ravel(),
            "stock": stocks.ravel(),
            "saving": stock_gains(stocks, paid, holding_cost).ravel(),
        }
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True)


def after_publication(
    prices: pd.Series,
    windows: Windows,
    forecaster: Forecaster,
    horizon: int,
    holding_cost: float,
    weights: RiskWeights,
) -> pd.DataFrame:
    """Return each program's cost ratio and 95% interval over the months after the evaluation."""
    months = prices.index[prices.index > pd.Period(windows.evaluation[1], "M")]
    if len(months) < FEWEST_MONTHS:
        return pd.DataFrame(columns=_COLUMNS)
    ledger = later_ledger(prices, months, forecaster, horizon, holding_cost, weights)
    first, last, rows = str(months[0]), str(months[-1]), []
    for (policy, risk_weight), monthly in ledger.groupby(["policy", "risk_weight"]):
        savings, bills = monthly[["saving"]].to_numpy(), monthly[["bill"]].to_numpy()
        ratio, low, high = 100 - 100 * savings.sum() / bills.sum(), np.nan, np.nan
        if len(months) >= SHORTEST_SPAN:
            least_saving, most_saving = saving_interval(savings, bills)
            low, high = 100 - float(most_saving), 100 - float(least_saving)
        rows.append((policy, risk_weight, ratio, low, high, first, last))
    return pd.DataFrame(rows, columns=_COLUMNS)
