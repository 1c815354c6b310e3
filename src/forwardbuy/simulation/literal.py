"""Figures 1 and 3 to the letter: one QP for every replicate, month and lead."""

from collections.abc import Callable

import numpy as np
from tqdm import tqdm

from forwardbuy.arrays import Array
from forwardbuy.forecast.outlook import Outlook
from forwardbuy.policy.programs import Objective, Optimum, solve_im_month, solve_sm_month
from forwardbuy.simulation.engine import Run

LITERAL_POLICIES = ("original", "revised")  # The others solve no printed program.
MonthSolver = Callable[[Objective, int, float], Optimum]


def original_order(
    objective: Objective, demands: Array, earmarked: Array, solve: MonthSolver = solve_im_month
) -> float:
    """Return Figure 1's order, and add the forward purchases to `earmarked` (q)."""
    order = max(demands[0] - earmarked[0], 0.0)
    for lead in range(1, len(demands)):
        unmet = demands[lead] - earmarked[lead]
        if unmet > 1e-12 * demands[lead]:
            bought = solve(objective, lead, unmet).bought[0]
            earmarked[lead] += bought
            order += bought
    return float(order)


def revised_order(
    objective: Objective, demands: Array, stock: float, solve: MonthSolver = solve_sm_month
) -> float:
    """Return Figure 3's order."""
    plans = [solve(objective, lead, demands[lead]) for lead in range(1, len(demands))]
    reserve = sum(plan.bought[0] + plan.allocated[0] for plan in plans)
    return float(max(0.0, demands[0] + reserve - stock))


def simulate_literally(
    name: str, outlook: Outlook, holding_cost: float, risk_aversion: float, demands: Array
) -> Run:
    """Run `original` or `revised` on each demand path in turn."""
    objectives = [
        Objective(price, outlook.forecast(month), holding_cost, risk_aversion)
        for month, price in enumerate(outlook.prices)
    ]
    orders, stocks = np.empty_like(demands), np.empty_like(demands)
    for replicate, path in enumerate(
        tqdm(demands.T, desc=name, unit="replicate", delay=5, mininterval=5)
    ):
        stock, earmarked = 0.0, np.zeros_like(path)
        for month, objective in enumerate(objectives):
            ahead = slice(month, month + 1 + outlook.horizon)
            if name == "original":
                order = original_order(objective, path[ahead], earmarked[ahead])
            else:
                order = revised_order(objective, path[ahead], stock)
            stock = max(stock + order - path[month], 0.0)
            orders[month, replicate], stocks[month, replicate] = order, stock
    return Run(orders, stocks)
