"""Where a saving comes from: the fit, reallocation, and the months in which it is made."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import Array, stacked
from forwardbuy.model.policies import Run, simulate
from forwardbuy.replication.analysis.summary import summarise
from forwardbuy.replication.evidence.stock_path import stock_gains
from forwardbuy.replication.experiment.demand import Demands
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.window import Experiment


def compare_fits(
    solutions: Mapping[str, pd.DataFrame],
    demands: Demands,
    weights: RiskWeights,
    extra: pd.DataFrame | None,
) -> pd.DataFrame:
    """Return the evaluation window's summary for each fit, on the same demands."""
    summaries = {
        fit: summarise(
            Experiment.from_solutions(table, "evaluation", weights, extra).costs(demands)
        )
        for fit, table in solutions.items()
    }
    return stacked(summaries, "fit")


def split_gap(experiment: Experiment, demands: Array, weights: Mapping[str, float]) -> pd.DataFrame:
    """Go from original at its k to revised at its k, one change at a time, in both orders.

    The experiment must have both policies at both `weights`.
    """
    ratios = summarise(experiment.costs(demands)).set_index(["policy", "risk_weight"])["cost_ratio"]
    cost, before, after = ratios.to_dict(), weights["original"], weights["revised"]
    start, end = cost["original", before], cost["revised", after]
    reweighted, reallocated = cost["original", after], cost["revised", before]
    return pd.DataFrame(
        {
            "first_change": ["weight", "reallocation"],
            "original_weight": float(before),
            "revised_weight": float(after),
            "original_ratio": start,
            "revised_ratio": end,
            "weight_effect": [reweighted - start, end - reallocated],
            "reallocation_effect": [end - reweighted, reallocated - start],
            "gap": end - start,
        }
    )


def cost_ratio(run: Run, needed: Array, prices: Array, holding_cost: float) -> float:
    """Return a run's mean cost, in per cent of buying the demands `needed` as they come."""
    purchases, holding = run.costs(prices, holding_cost)
    # Added up in the same way, so that a policy that never buys ahead costs exactly 100.
    bills, _ = Run(needed, np.zeros_like(needed)).costs(prices, holding_cost)
    return float((purchases + holding).mean() / bills.mean() * 100)


def timeline(experiment: Experiment, demands: Array, weights: Mapping[str, float]) -> pd.DataFrame:
    """Return each policy's mean stock and saving by month, at its k in `weights` if it has one."""
    prices, tables = experiment.prices, []
    bill = prices @ demands.mean(axis=1)
    for policy in experiment.policies:
        if policy.policy in weights and policy.risk_weight != weights[policy.policy]:
            continue
        stocks = simulate(policy, demands).stocks.mean(axis=1)
        gains = stock_gains(stocks, prices, experiment.holding_cost)
        columns = {
            "policy": policy.policy,
            "risk_weight": float(policy.risk_weight),
            "month": experiment.months,
            "price": prices,
            "months_of_stock": stocks / demands.mean(),
            "cumulative_saving": gains.cumsum() / bill * 100 + 0.0,  # Never -0.
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)
