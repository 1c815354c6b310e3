"""The paper's policies at other holding costs, and in the months after its last."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import pairwise, product
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from forwardbuy.model.forecasts import Forecaster, Outlook, real_time_outlook
from forwardbuy.model.intervals import SHORTEST_SPAN, saving_interval
from forwardbuy.model.names import BASELINE
from forwardbuy.model.policies import PAPER_RULES, Allowances, simulate
from forwardbuy.model.prices import by_month, deflate, monthly_holding
from forwardbuy.replication.evidence.savings import cost_ratio, stock_gains
from forwardbuy.replication.experiment.demand import Demands, paths_for
from forwardbuy.replication.experiment.later_months import FEWEST_MONTHS, last_unbroken
from forwardbuy.replication.experiment.parameters import RiskWeights, span_of
from forwardbuy.replication.tables.evidence import HOLDING_BASES

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Windows


def published_policies(
    names: Iterable[str], outlook: Outlook, holding_cost: float, weights: RiskWeights
) -> list[Allowances]:
    """Return `original`, `revised` or both, which share their waiting indices."""
    indices = PAPER_RULES["revised"].solve(outlook, holding_cost)
    rules = [PAPER_RULES[name] for name in names]
    return [
        rule.at_weight(rule.name, indices, weights.default(rule), weights.mean_demand)
        for rule in rules
    ]


# Other holding costs

RATES = (0.025, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3)


def base_prices(prices: pd.DataFrame, windows: Windows) -> dict[str, float]:
    """Return the mean real price over each span that h could be based on."""
    real = by_month(prices, "real")
    spans = {base: span_of(windows, base) for base in HOLDING_BASES}
    return {base: float(real[first:last].mean()) for base, (first, last) in spans.items()}


def revised_ratio(
    outlook: Outlook, holding_cost: float, demands: Demands, weights: RiskWeights
) -> float:
    """Return the mean cost of `revised` at the published k, in per cent of buying as needed."""
    (policy,) = published_policies(["revised"], outlook, holding_cost, weights)
    run = simulate(policy, paths_for(demands, "revised"))
    return cost_ratio(run, paths_for(demands, BASELINE), outlook.prices, holding_cost)


def holding_table(
    outlooks: Mapping[str, Outlook],
    mean_prices: Mapping[str, float],
    configured_rate: float,
    demands: Demands,
    weights: RiskWeights,
) -> pd.DataFrame:
    """Return `revised_ratio` for each fit and base, at `RATES` and at the configured rate."""
    rows = []
    for fit, base, rate in product(outlooks, mean_prices, sorted({*RATES, configured_rate})):
        holding_cost = monthly_holding(mean_prices[base], rate)
        rows.append((fit, base, rate, revised_ratio(outlooks[fit], holding_cost, demands, weights)))
    return pd.DataFrame(rows, columns=["fit", "holding_base", "holding_rate", "cost_ratio"])


def break_even_rate(curve: pd.DataFrame) -> float:
    """Return the lowest rate at which a cost ratio rises to 100, or NaN if it does not."""
    points = sorted(zip(curve["holding_rate"], curve["cost_ratio"], strict=True))
    for (rate, ratio), (next_rate, next_ratio) in pairwise(points):
        if ratio < 100 <= next_ratio:
            return float(np.interp(100, [ratio, next_ratio], [rate, next_rate]))
    return np.nan


def break_even_table(holding: pd.DataFrame, mean_prices: Mapping[str, float]) -> pd.DataFrame:
    """Return the mean price and the break-even rate of each fit and base in a `holding_table`."""
    rows = [
        (fit, base, mean_prices[base], break_even_rate(curve))
        for (fit, base), curve in holding.groupby(["fit", "holding_base"], sort=False)
    ]
    return pd.DataFrame(rows, columns=["fit", "holding_base", "mean_price", "break_even_rate"])


# The months after the paper's last

_COLUMNS = ["policy", "risk_weight", "cost_ratio", "low", "high", "first", "last"]


def unbroken_prices(
    nominal: pd.Series, index: pd.Series, base_month: str, windows: Windows
) -> pd.Series:
    """Return real prices from the history's start until either series ends or has a gap.

    After the evaluation window, a value that is not positive counts as a gap.
    """
    last = last_unbroken(nominal, index, windows.evaluation[1])
    return deflate(nominal[windows.history_start : last], index, base_month)


def later_ledger(
    prices: pd.Series,
    months: pd.PeriodIndex,
    forecaster: Forecaster,
    horizon: int,
    holding_cost: float,
    weights: RiskWeights,
) -> pd.DataFrame:
    """Return each month's `bill` as needed, and `stock` and `saving` of `original` and `revised`.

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
    """Return each policy's cost ratio and 95% interval over the months after the evaluation."""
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
