"""Check a run's ledgers against the paper's programs as printed, and against arithmetic."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.policies import LITERAL_POLICIES, Allowances, cover
from forwardbuy.model.programs import Objective, Optimum, solve_im, solve_om
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.window import Experiment

_PATH = ["policy", "risk_weight", "replicate"]


def earmarks(policy: Allowances, demands: Array, month: int) -> Array:
    """Return q_j as `month` opens: the most that any earlier month chose to hold for j."""
    earmarked = np.zeros_like(demands)
    for earlier in range(month):
        allowed = policy.amounts[earlier, : len(demands) - 1 - earlier]
        ahead = slice(earlier + 1, earlier + 1 + len(allowed))
        earmarked[ahead] = np.maximum(earmarked[ahead], cover(demands[ahead], allowed))
    return earmarked


def solve_as_printed(
    policy: Allowances, objective: Objective, demands: Array, month: int, stock: float
) -> tuple[str, Optimum]:
    """Return the program behind one month of a demand path, and its optimum; `stock` is I_{i-1}."""
    ahead = slice(month, month + 1 + len(objective.forecast.mean))
    if policy.earmarks:
        return "IM(i)", solve_im(objective, demands[ahead], earmarks(policy, demands, month)[ahead])
    return "OM(i)", solve_om(objective, demands[ahead], stock)


def resolve_decisions(
    ledger: pd.DataFrame,
    experiment: Experiment,
    outlook: Outlook,
    weights: RiskWeights,
    count: int,
    seed: int,
) -> pd.DataFrame:
    """Solve a seeded sample of the ledger's decisions again, with IM(i) or OM(i)."""
    weighted = ledger[ledger["policy"].isin(LITERAL_POLICIES)]
    count = min(count, len(weighted))
    chosen = np.random.default_rng(seed).choice(len(weighted), count, replace=False)
    policies = {(policy.policy, policy.risk_weight): policy for policy in experiment.policies}
    paths, rows = weighted.groupby(_PATH), []
    for entry in weighted.iloc[np.sort(chosen)].itertuples():
        path = paths.get_group((entry.policy, entry.risk_weight, entry.replicate))
        month, demands = experiment.months.index(entry.month), path["demand"].to_numpy()
        objective = Objective(
            entry.price,
            outlook.forecast(month),
            experiment.holding_cost,
            weights.risk_aversion(entry.risk_weight),
        )
        policy = policies[entry.policy, entry.risk_weight]
        stock = path["stock"].iloc[month - 1] if month else 0.0
        program, plan = solve_as_printed(policy, objective, demands, month, stock)
        keys = {key: getattr(entry, key) for key in [*_PATH, "month", "order"]}
        again = plan.bought.sum()
        resolved = {"program_order": again, "difference": abs(again - entry.order)}
        rows.append({**keys, "program": program, **resolved, "status": plan.status})
    return pd.DataFrame(rows)


def ledger_balances(ledger: pd.DataFrame, costs: pd.DataFrame, holding_cost: float) -> pd.DataFrame:
    """Return the largest breach of each identity: in units of demand, or as a share of cost."""
    paths = ledger.groupby(_PATH, dropna=False)
    opening = paths["stock"].shift(fill_value=0.0)
    spent = ledger["price"] * ledger["order"] + holding_cost * ledger["stock"]
    totals = ledger.assign(spent=spent).groupby(_PATH, dropna=False)["spent"].sum().reset_index()
    totals = totals.merge(costs, "left", _PATH)
    breaches = {
        "stock carries over": opening + ledger["order"] - ledger["demand"] - ledger["stock"],
        "no negative order or stock": ledger[["order", "stock"]].min(axis=1).clip(upper=0),
        "purchases equal demand": paths["order"].sum() - paths["demand"].sum(),
        "months add up to the cost": totals["spent"] / totals["total_cost"] - 1,
    }
    rows = [(name, len(gap), gap.abs().max(skipna=False)) for name, gap in breaches.items()]
    return pd.DataFrame(rows, columns=["check", "cases", "largest_difference"])


def audit_summary(
    decisions: Mapping[str, pd.DataFrame], balances: Mapping[str, pd.DataFrame], tolerance: float
) -> pd.DataFrame:
    """Return every check of every commodity, or refuse the run if one is out of tolerance."""
    rows: list[tuple[Any, ...]] = []
    for commodity, table in decisions.items():
        for program, group in table.groupby("program"):
            largest = group["difference"].max(skipna=False)
            rows.append((commodity, f"orders equal {program}", len(group), largest))
        rows += [(commodity, *row) for row in balances[commodity].itertuples(index=False)]
    for commodity, check, _, largest in rows:
        if not largest <= tolerance:
            raise ForwardbuyError(
                f'The audit failed: "{check}" is off by {largest:.3g} for {commodity}, above the '
                f"tolerance of {tolerance:g}. Do not use these results; see "
                f"results/{commodity}/audit/."
            )
    columns = ["commodity", "check", "cases", "largest_difference"]
    return pd.DataFrame(rows, columns=columns).assign(tolerance=tolerance)
