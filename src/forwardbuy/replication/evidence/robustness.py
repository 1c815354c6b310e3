"""The paper's policies at other holding costs, and in the months after its last."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import pairwise, product
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.names import BASELINE
from forwardbuy.model.pivoting import pivoted_indices
from forwardbuy.model.policies import PAPER_RULES, Allowances, simulate
from forwardbuy.model.prices import by_month, monthly_holding
from forwardbuy.model.programs import planned_gains
from forwardbuy.replication.evidence.savings import cost_ratio
from forwardbuy.replication.evidence.stock_path import StockPath
from forwardbuy.replication.experiment.demand import Demands, paths_for
from forwardbuy.replication.experiment.parameters import RiskWeights, span_of
from forwardbuy.replication.tables.evidence import HOLDING_BASES

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Windows


def published_policies(
    names: Iterable[str], outlook: Outlook, holding_cost: float, weights: RiskWeights
) -> list[Allowances]:
    """Return `original`, `revised` or both, which share their waiting indices."""
    indices = pivoted_indices(planned_gains(outlook, holding_cost), outlook.covariances)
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


def after_publication(
    outlook: Outlook | None, holding_cost: float, weights: RiskWeights
) -> pd.DataFrame:
    """Return each policy's cost ratio and 95% interval over the later months, at a fixed demand."""
    if outlook is None:
        return pd.DataFrame(columns=_COLUMNS)
    demands = np.full((len(outlook.months), 1), weights.mean_demand)
    first, last, rows = str(outlook.months[0]), str(outlook.months[-1]), []
    for policy in published_policies(["original", "revised"], outlook, holding_cost, weights):
        path = StockPath.of(policy, demands, outlook.prices, holding_cost)
        ratio, margin = 100 - path.monthly_saving.sum(), path.saving_margin()
        weight = float(policy.risk_weight)
        rows.append((policy.policy, weight, ratio, ratio - margin, ratio + margin, first, last))
    return pd.DataFrame(rows, columns=_COLUMNS)
