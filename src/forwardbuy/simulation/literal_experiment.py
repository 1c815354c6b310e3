"""The experiment under `engine: literal`, in parts of one risk weight that can run apart."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array
from forwardbuy.forecast.outlook import Outlook
from forwardbuy.policy.catalogue import risk_aversion
from forwardbuy.simulation.engine import simulate
from forwardbuy.simulation.experiment import Experiment
from forwardbuy.simulation.literal import simulate_literally


def literal_part(
    experiment: Experiment,
    outlook: Outlook,
    demands: Array,
    demand: Mapping[str, float],
    ledger_replicates: int,
) -> dict[str, pd.DataFrame]:
    """Return `costs`, `ledger`, and the largest `differences` from the fast engine."""
    costs, ledgers, differences = [], [], []
    for policy in experiment.policies:
        run = fast = simulate(policy, demands)
        # The two policies without a risk weight solve no program.
        if not np.isnan(policy.risk_weight):
            aversion = risk_aversion(policy.risk_weight, demand)
            run = simulate_literally(
                policy.name, outlook, experiment.holding_cost, aversion, demands
            )
        costs.append(experiment.cost_rows(policy, run))
        ledgers.append(experiment.ledger_rows(policy, run, demands, ledger_replicates))
        ratio = costs[-1]["total_cost"] / experiment.cost_rows(policy, fast)["total_cost"]
        differences.append(
            {
                "policy": policy.name,
                "risk_weight": float(policy.risk_weight),
                "order_difference": np.abs(run.orders - fast.orders).max(),
                "relative_cost_difference": (ratio - 1).abs().max(),
            }
        )
    return {
        "costs": pd.concat(costs),
        "ledger": pd.concat(ledgers),
        "differences": pd.DataFrame(differences),
    }


def join_parts(parts: pd.DataFrame) -> pd.DataFrame:
    """Put the parts' rows in the fast engine's order, with the unweighted policies once."""
    keys = [key for key in ("policy", "risk_weight", "replicate", "month") if key in parts]
    rank = {name: position for position, name in enumerate(parts["policy"].unique())}
    return parts.drop_duplicates(keys).sort_values(
        keys, key=lambda column: column.map(rank) if column.name == "policy" else column
    )
