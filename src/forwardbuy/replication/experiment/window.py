"""The paper's experiment on one window: every policy on the same demands, as tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Self

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import Array
from forwardbuy.model.policies import Allowances, Run, run_months, simulate, total_costs
from forwardbuy.replication.config.windows import WINDOWS
from forwardbuy.replication.experiment.demand import Demands, paths_for
from forwardbuy.replication.experiment.solutions import extra_allowances, paper_allowances
from forwardbuy.replication.experiment.weights import RiskWeights


def cost_table(policy: Allowances, purchase: Array, holding: Array) -> pd.DataFrame:
    """Lay out a policy's costs by replicate."""
    return pd.DataFrame(
        {
            "policy": policy.policy,
            "risk_weight": float(policy.risk_weight),
            "replicate": np.arange(1, len(purchase) + 1),
            "purchase_cost": purchase,
            "holding_cost": holding,
            "total_cost": purchase + holding,
        }
    )


@dataclass(frozen=True)
class Experiment:
    """A window's prices and holding cost, and the policies to compare on it.

    The months before `first_costed` only build up stock.
    """

    months: Sequence[str]
    prices: Array
    holding_cost: float
    policies: list[Allowances]
    first_costed: int = 0

    @classmethod
    def from_solutions(
        cls,
        solutions: pd.DataFrame,
        window: str,
        weights: RiskWeights,
        extra: pd.DataFrame | None = None,
    ) -> Self:
        """Set up one window of the paper's solved programs, and of the `extra` policies'."""
        rows = solutions[solutions["window"] == window]
        monthly, policies = (
            rows[rows["lead"] == 1].sort_values("month"),
            paper_allowances(rows, weights),
        )
        if extra is not None:
            policies += extra_allowances(extra[extra["window"] == window], weights)
        return cls(
            monthly["month"].tolist(),
            monthly["price"].to_numpy(float),
            float(monthly["holding_cost"].iloc[0]),
            policies,
        )

    def cost_rows(self, policy: Allowances, run: Run) -> pd.DataFrame:
        """Return one row of costs for each replicate of a run."""
        return cost_table(policy, *run.costs(self.prices, self.holding_cost))

    def ledger_rows(self, policy: Allowances, run: Run, demands: Array, count: int) -> pd.DataFrame:
        """Return the month-by-month account of a run's first `count` replicates."""
        count = min(count, demands.shape[1])
        demand, order, stock = (values[:, :count].T.ravel() for values in (demands, *run))
        price = np.tile(self.prices, count)
        return pd.DataFrame(
            {
                "policy": policy.policy,
                "risk_weight": float(policy.risk_weight),
                "replicate": np.repeat(np.arange(1, count + 1), len(self.months)),
                "month": np.tile(self.months, count),
                "price": price,
                "demand": demand,
                "order": order,
                "stock": stock,
                "purchase_cost": price * order,
                "holding_cost": self.holding_cost * stock,
                "total_cost": price * order + self.holding_cost * stock,
            }
        )

    def cost_array(self, demands: Demands) -> Array:
        """Return purchase and then holding costs, each by policy and replicate."""
        costs_by_key, keys = {}, []
        largest = {
            name: paths_for(demands, name).max() for name in {p.policy for p in self.policies}
        }
        for policy in self.policies:
            # Small weights often differ only in allowances above any demand, and then run once.
            keys.append(
                (policy.policy, np.minimum(policy.amounts, largest[policy.policy]).tobytes())
            )
            if keys[-1] not in costs_by_key:
                months = run_months(
                    policy, paths_for(demands, policy.policy), largest[policy.policy]
                )
                costed = islice(months, self.first_costed, None), self.prices[self.first_costed :]
                costs_by_key[keys[-1]] = total_costs(*costed, self.holding_cost)
        return np.stack([costs_by_key[key] for key in keys], axis=1)

    def costs(self, demands: Demands) -> pd.DataFrame:
        """Return the costs of every policy."""
        rows = map(cost_table, self.policies, *self.cost_array(demands))
        return pd.concat(rows, ignore_index=True)

    def ledger(self, demands: Demands, count: int) -> pd.DataFrame:
        """Return the ledgers of every policy for the first `count` replicates."""
        rows = []
        for policy in self.policies:
            kept = paths_for(demands, policy.policy)[:, :count]
            rows.append(self.ledger_rows(policy, simulate(policy, kept), kept, count))
        return pd.concat(rows, ignore_index=True)


def by_window(solutions: pd.DataFrame, weights: RiskWeights) -> dict[str, Experiment]:
    """Return the paper's experiment on each window."""
    return {window: Experiment.from_solutions(solutions, window, weights) for window in WINDOWS}
