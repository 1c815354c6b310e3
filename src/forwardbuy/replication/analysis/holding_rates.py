"""How the revised policy's cost depends on h, which the paper leaves partly open."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise, product
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.names import BASELINE
from forwardbuy.model.policies import Run, simulate
from forwardbuy.model.prices import by_month, monthly_holding
from forwardbuy.replication.analysis.published import published_policies
from forwardbuy.replication.analysis.robustness_tables import HOLDING_BASES
from forwardbuy.replication.config.windows import span_of
from forwardbuy.replication.experiment.demand import Demands, paths_for
from forwardbuy.replication.experiment.weights import RiskWeights

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Windows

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
    purchases, holding = run.costs(outlook.prices, holding_cost)
    # Added up in the same way, so that a policy that never buys ahead costs exactly 100.
    needed = paths_for(demands, BASELINE)
    bills, _ = Run(needed, np.zeros_like(needed)).costs(outlook.prices, holding_cost)
    return float((purchases + holding).mean() / bills.mean() * 100)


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
