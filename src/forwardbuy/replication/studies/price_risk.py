"""Cost against the risk that comes from prices, for the original and the revised policy."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Autoregression, Outlook, real_time_outlook
from forwardbuy.model.intervals import block_positions
from forwardbuy.model.names import BASELINE
from forwardbuy.model.policies import PAPER_RULES, Allowances, Run, simulate
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.solutions import at_each_weight
from forwardbuy.replication.studies.trials import DEMAND, level_factor

BUDGET_LEAD = 3
PATH_MONTHS = 24


@dataclass(frozen=True)
class Frontier:
    """The paper's model, horizon and h, and the weights that trace cost against risk."""

    model: Autoregression
    horizon: int
    holding_cost: float
    weights: RiskWeights

    def policies(self, outlook: Outlook) -> list[Allowances]:
        """Return buying as needed, and then the original and the revised policy at each k."""
        indices = PAPER_RULES["revised"].solve(outlook, self.holding_cost)
        return [
            Allowances(BASELINE, np.full(indices.shape, np.inf)),
            *at_each_weight("original", PAPER_RULES["original"], indices, self.weights),
            *at_each_weight("revised", PAPER_RULES["revised"], indices, self.weights),
        ]


def _run(policy: Allowances, months: int) -> Run:
    return simulate(policy, np.full((months, 1), DEMAND))


def budget_gaps(orders: Array, outlook: Outlook, cost: float, lead: int) -> Array:
    """Return each month's realised cost less its budget, made `lead` months before.

    Stock is used oldest first. The budget takes what is already bought at its cost, and the rest
    at the forecast.
    """
    months, bought = np.arange(len(orders)), np.cumsum(orders)
    # How much of each order (rows) each month's demand (columns) uses.
    used = np.diff(
        np.clip(DEMAND * np.arange(len(orders) + 1), (bought - orders)[:, None], bought[:, None])
    )
    unit_costs = outlook.prices[:, None] + cost * (months - months[:, None])
    is_late = months[:, None] > months - lead
    late, late_cost = ((used * is_late * weight).sum(axis=0)[lead:] for weight in (1, unit_costs))
    return np.asarray(late_cost - late * outlook.means[:-lead, lead - 1])


def _on_history(prices: pd.Series, months: pd.PeriodIndex, frontier: Frontier) -> pd.DataFrame:
    outlook = real_time_outlook(prices, months, frontier.model, frontier.horizon)
    cost, bill, rows = frontier.holding_cost, DEMAND * outlook.prices.mean(), []
    for policy in frontier.policies(outlook):
        run = _run(policy, len(months))
        gaps = budget_gaps(run.orders[:, 0], outlook, cost, min(BUDGET_LEAD, outlook.horizon))
        total = sum(part[0] for part in run.costs(outlook.prices, cost))
        rows.append(
            (policy.policy, policy.risk_weight, total / len(months), np.sqrt(np.mean(gaps**2)))
        )
    table = pd.DataFrame(rows, columns=["policy", "risk_weight", "cost_ratio", "budget_gap"])
    table[["cost_ratio", "budget_gap"]] *= 100 / bill
    return table


def _on_paths(past: Array, frontier: Frontier, count: int, seed: int) -> Array:
    """Return total costs by path and policy, on paths that resample the past's monthly changes."""
    growth = past[1:] / past[:-1]
    draws = np.cumprod(growth[block_positions(len(growth), PATH_MONTHS - 1, count, seed)], axis=1)
    # No trend on average, so that no policy gains merely by holding stock in a rising market.
    paths = past[-1] * np.column_stack([np.ones(count), draws / draws.mean(axis=0)])
    fitted, totals = frontier.model.fit(past, frontier.horizon), []
    for path in paths:
        whole = np.concatenate([past[:-1], path])
        forecasts = [fitted.forecast(whole[: len(past) + month]) for month in range(PATH_MONTHS)]
        outlook = Outlook.stack(pd.Series(path), forecasts)
        runs = (_run(policy, PATH_MONTHS) for policy in frontier.policies(outlook))
        totals.append(
            [sum(part[0] for part in run.costs(path, frontier.holding_cost)) for run in runs]
        )
    return np.array(totals)


def run_price_risk(
    prices: pd.Series, months: pd.PeriodIndex, frontier: Frontier, paths: int, seed: int
) -> pd.DataFrame:
    """Return cost and three measures of risk, for each policy and k, as percentages."""
    table = _on_history(prices * level_factor(prices, months[0]), months, frontier)
    totals = _on_paths(prices.to_numpy() * level_factor(prices, months[-1]), frontier, paths, seed)
    totals *= 100 / totals[:, 0].mean()
    worst = np.sort(totals, axis=0)[-max(len(totals) // 20, 1) :]
    table = table.assign(
        path_cost=totals.mean(axis=0), spread=totals.std(axis=0, ddof=1), tail=worst.mean(axis=0)
    )
    original, revised = (
        np.flatnonzero(table["policy"] == name) for name in ("original", "revised")
    )
    # Each policy also runs at its own published k, which the other may lack.
    _, in_original, in_revised = np.intersect1d(
        table.loc[original, "risk_weight"], table.loc[revised, "risk_weight"], return_indices=True
    )
    differences = totals[:, revised[in_revised]] - totals[:, original[in_original]]
    table.loc[revised[in_revised], "difference_margin"] = (
        1.96 * differences.std(axis=0, ddof=1) / np.sqrt(len(totals))
    )
    curve = table.loc[original].sort_values("spread")
    at_equal_risk = np.interp(
        table.loc[revised, "spread"], curve["spread"], curve["path_cost"], np.nan, np.nan
    )
    table.loc[revised, "gain_at_equal_spread"] = at_equal_risk - table.loc[revised, "path_cost"]
    return table
