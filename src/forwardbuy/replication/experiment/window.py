"""The paper's experiment on one window: every policy at every risk weight."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from tqdm import tqdm

from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.policies import (
    LITERAL_POLICIES,
    Allowances,
    Run,
    run_months,
    simulate,
    simulate_literally,
    total_costs,
)
from forwardbuy.replication.experiment.demand import Demands, paths_for
from forwardbuy.replication.experiment.parameters import WINDOWS, RiskWeights
from forwardbuy.replication.experiment.solutions import extra_allowances, paper_allowances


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
        monthly = rows[rows["lead"] == 1].sort_values("month")
        policies = paper_allowances(rows, weights)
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
        names = {policy.policy for policy in self.policies}
        largest = {name: paths_for(demands, name).max() for name in names}
        prices, costs_by_key, keys = self.prices[self.first_costed :], {}, []
        for policy in self.policies:
            name = policy.policy
            # Small weights often differ only in allowances above any demand, and then run once.
            key = name, np.minimum(policy.amounts, largest[name]).tobytes()
            if key not in costs_by_key:
                months = run_months(policy, paths_for(demands, name), largest[name])
                costed = islice(months, self.first_costed, None)
                costs_by_key[key] = total_costs(costed, prices, self.holding_cost)
            keys.append(key)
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


class ChunkedRun(NamedTuple):
    """A policy's costs by replicate, and its mean stock and demand by month."""

    policy: Allowances
    costs: pd.DataFrame
    stocks: Array
    demands: Array


def chunked_runs(
    experiment: Experiment, draw: Callable[[str, range], Array], replicates: int, chunk_size: int
) -> Iterator[ChunkedRun]:
    """Yield each policy's run on all replicates; `draw` gives its demands for some.

    Drawing the demands again for each policy costs a little time, but keeps only one policy's
    costs in memory, and leaves no trace of the chunks in them.
    """
    for policy in tqdm(experiment.policies, "Simulating", unit="policy", delay=5, mininterval=5):
        costs = np.empty((2, replicates))
        stocks, demands = np.zeros((2, len(experiment.months)))
        for start in range(0, replicates, chunk_size):
            chunk = range(start, min(start + chunk_size, replicates))
            drawn = draw(policy.policy, chunk)
            run = simulate(policy, drawn)
            costs[:, start : chunk.stop] = run.costs(experiment.prices, experiment.holding_cost)
            stocks, demands = stocks + run.stocks.sum(axis=1), demands + drawn.sum(axis=1)
        yield ChunkedRun(
            policy, cost_table(policy, *costs), stocks / replicates, demands / replicates
        )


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
