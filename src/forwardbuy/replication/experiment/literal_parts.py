"""The experiment under `engine: literal`, in parts of one risk weight that can run apart."""

import numpy as np
import pandas as pd

from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.policies import LITERAL_POLICIES, simulate, simulate_literally
from forwardbuy.replication.experiment.demand import Demands, paths_for
from forwardbuy.replication.experiment.weights import RiskWeights
from forwardbuy.replication.experiment.window import Experiment


def literal_part(
    experiment: Experiment,
    outlook: Outlook,
    all_demands: Demands,
    weights: RiskWeights,
    risk_weight: float,
    ledger_replicates: int,
    solves: bool = True,
) -> dict[str, pd.DataFrame]:
    """Return `costs`, `ledger`, and the largest `differences` from the fast engine.

    Without `solves`, the fast engine makes the first two.
    """
    costs, ledgers, differences = [], [], []
    for policy in experiment.policies:
        is_literal = policy.policy in LITERAL_POLICIES
        if is_literal and policy.risk_weight != risk_weight:
            continue
        demands = paths_for(all_demands, policy.policy)
        run = fast = simulate(policy, demands)
        if is_literal and solves:
            aversion = weights.risk_aversion(risk_weight)
            run = simulate_literally(
                policy.policy, outlook, experiment.holding_cost, aversion, demands
            )
        costs.append(experiment.cost_rows(policy, run))
        ledgers.append(experiment.ledger_rows(policy, run, demands, ledger_replicates))
        ratio = costs[-1]["total_cost"] / experiment.cost_rows(policy, fast)["total_cost"]
        differences.append(
            {
                "policy": policy.policy,
                "risk_weight": float(policy.risk_weight),
                "order_difference": np.abs(run.orders - fast.orders).max(),
                "relative_cost_difference": (ratio - 1).abs().max(),
            }
        )
    tables = {"costs": pd.concat(costs), "ledger": pd.concat(ledgers)}
    return tables | ({"differences": pd.DataFrame(differences)} if solves else {})


def join_parts(parts: pd.DataFrame) -> pd.DataFrame:
    """Keep once the policies that every part holds."""
    keys = [key for key in ("policy", "risk_weight", "replicate", "month") if key in parts]
    return parts.drop_duplicates(keys)
