"""Cost against the risk that comes from prices, for the original and the revised policy."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.analysis.bootstrap import block_positions
from forwardbuy.arrays import Array
from forwardbuy.forecast.autoregression import Autoregression
from forwardbuy.forecast.outlook import Outlook, real_time_outlook
from forwardbuy.policy.catalogue import paper_policies, solve_window
from forwardbuy.policy.ordering import Policy
from forwardbuy.simulation.engine import Run, simulate
from forwardbuy.studies.trials import DEMAND, FIXED_DEMAND, holding_cost, rescaled

BUDGET_LEAD = 3
PATH_MONTHS = 24


def _policies(outlook: Outlook, settings: Mapping[str, Any]) -> list[Policy]:
    solved = solve_window(outlook, holding_cost(settings), "backward")
    found = paper_policies(solved, settings["risk_weights"], FIXED_DEMAND)
    return [policy for policy in found if policy.name != "golabi"]


def _run(policy: Policy, months: int) -> Run:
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


def _on_history(
    prices: pd.Series, months: pd.PeriodIndex, settings: Mapping[str, Any]
) -> pd.DataFrame:
    outlook = real_time_outlook(prices, months, Autoregression(), settings["horizon"])
    cost, bill, rows = holding_cost(settings), DEMAND * outlook.prices.mean(), []
    for policy in _policies(outlook, settings):
        run = _run(policy, len(months))
        gaps = budget_gaps(run.orders[:, 0], outlook, cost, min(BUDGET_LEAD, outlook.horizon))
        total = sum(part[0] for part in run.costs(outlook.prices, cost))
        rows.append(
            (policy.name, policy.risk_weight, total / len(months), np.sqrt(np.mean(gaps**2)))
        )
    table = pd.DataFrame(rows, columns=["policy", "risk_weight", "cost_ratio", "budget_gap"])
    table[["cost_ratio", "budget_gap"]] *= 100 / bill
    return table


def _on_paths(past: Array, settings: Mapping[str, Any]) -> Array:
    """Return total costs by path and policy, on paths that resample the past's monthly changes."""
    growth, count = past[1:] / past[:-1], settings["studies"]["paths"]
    draws = np.cumprod(
        growth[block_positions(len(growth), PATH_MONTHS - 1, count, settings["seed"])], axis=1
    )
    # No trend on average, so that no policy gains merely by holding stock in a rising market.
    paths = past[-1] * np.column_stack([np.ones(count), draws / draws.mean(axis=0)])
    fitted, totals = Autoregression().fit(past, settings["horizon"]), []
    for path in paths:
        whole = np.concatenate([past[:-1], path])
        forecasts = [fitted.forecast(whole[: len(past) + month]) for month in range(PATH_MONTHS)]
        outlook = Outlook.stack(pd.Series(path), forecasts)
        runs = (_run(policy, PATH_MONTHS) for policy in _policies(outlook, settings))
        totals.append(
            [sum(part[0] for part in run.costs(path, holding_cost(settings))) for run in runs]
        )
    return np.array(totals)


def run_price_risk(
    prices: pd.Series, windows: Mapping[str, Any], settings: Mapping[str, Any]
) -> pd.DataFrame:
    """Return cost and three measures of risk, for each policy and k, as percentages."""
    months = pd.period_range(*windows["evaluation"], freq="M")
    table = _on_history(rescaled(prices, months[0]), months, settings)
    totals = _on_paths(rescaled(prices, months[-1]).to_numpy(), settings)
    totals *= 100 / totals[:, 0].mean()
    worst = np.sort(totals, axis=0)[-max(len(totals) // 20, 1) :]
    table = table.assign(
        path_cost=totals.mean(axis=0), spread=totals.std(axis=0, ddof=1), tail=worst.mean(axis=0)
    )
    original, revised = (
        np.flatnonzero(table["policy"] == name) for name in ("original", "revised")
    )
    differences = totals[:, revised] - totals[:, original]
    table.loc[revised, "difference_margin"] = (
        1.96 * differences.std(axis=0, ddof=1) / np.sqrt(len(totals))
    )
    frontier = table.loc[original].sort_values("spread")
    at_equal_risk = np.interp(
        table.loc[revised, "spread"], frontier["spread"], frontier["path_cost"], np.nan, np.nan
    )
    table.loc[revised, "gain_at_equal_spread"] = at_equal_risk - table.loc[revised, "path_cost"]
    return table
