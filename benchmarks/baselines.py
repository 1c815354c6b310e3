"""The full experiment against one QP for each decision, by CVXOPT and by DAQP.

Both baselines get their matrices built beforehand, and skip a month that is already covered.
"""

import time
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import daqp
import numpy as np
from cvxopt import matrix, solvers

from benchmarks.work import SETTINGS, WEIGHTS, experiment, paper_prices, seconds
from forwardbuy.model.policies import simulate
from forwardbuy.model.programs import Objective, waiting_gains

Program = Callable[[float], float]
"""Takes a month's unmet demand, and returns what to hold for it now."""


def cvxopt_program(objective: Objective, lead: int, has_stock: bool) -> Program:
    """Return IM(i,j), or SM(i,j) with its z, as printed and at CVXOPT's default tolerances."""
    hessian, linear = objective.terms(lead)
    if has_stock:
        hessian, linear = np.pad(hessian, (0, 1)), np.append(linear, linear[0])
    size = len(linear)
    fixed = [*map(matrix, (hessian, linear, -np.eye(size), np.zeros(size), np.ones((1, size))))]

    def solve(demand: float) -> float:
        point = solvers.qp(*fixed, matrix(demand), options={"show_progress": False})["x"]
        return point[0] + has_stock * point[-1]

    return solve


def daqp_program(objective: Objective, lead: int, _: bool) -> Program:
    """Return either program with today's purchase substituted out, the form that suits DAQP."""
    covariance = objective.forecast.covariance[:lead, :lead]
    scale = max(objective.risk_aversion, 1e-10)  # DAQP needs some curvature.
    hessian = np.ascontiguousarray(2 * covariance)
    linear = (
        -waiting_gains(objective.price, objective.forecast.mean, objective.holding_cost)[:lead]
        / scale
    )
    row, upper, lower = np.ones((1, lead)), np.full(lead + 1, 1e30), np.zeros(lead + 1)
    sense = np.zeros(lead + 1, np.intc)

    def solve(demand: float) -> float:
        upper[-1] = demand
        return demand - sum(daqp.solve(hessian, linear, row, upper, lower, sense)[0].tolist())

    return solve


# How each solver's programs are built, and on how many replicates it is timed.
SOLVERS = {"CVXOPT": (cvxopt_program, 2), "DAQP": (daqp_program, 30)}


def _orders(programs: list[list[Program]], demands: list[float], earmarks: bool) -> list[float]:
    """Follow Figure 1 if `earmarks`, and else Figure 3."""
    orders, stock, reserved = [], 0.0, [0.0] * len(demands)
    for month, demand in enumerate(demands):
        level = demand
        for later, solve in enumerate(programs[month], start=month + 1):
            if not earmarks:
                reserved[later] = 0.0
            if (unmet := demands[later] - reserved[later]) > 1e-9:
                reserved[later] += solve(unmet)
            level += reserved[later]
        orders.append(max(level - stock, 0.0))
        stock += orders[-1] - demand
    return orders


class Timing(NamedTuple):
    """A baseline's time for all replicates, and its largest gaps from our orders and costs."""

    seconds: float
    order_gap: float
    cost_gap: float


@cache
def _timing(solver: str) -> Timing:
    """Time a sample of replicates, once in a benchmark run, and scale it up."""
    build, sample = SOLVERS[solver]
    total = order_gap = cost_gap = 0.0
    for outlook, setup, demands, _ in experiment(paper_prices()):
        for policy in setup.policies[2:]:
            aversion = WEIGHTS.risk_aversion(policy.risk_weight)
            programs = []
            for month, price in enumerate(outlook.prices):
                forecast = outlook.forecast(month)
                objective = Objective(price, forecast, setup.holding_cost, aversion)
                leads = range(1, outlook.is_planned[month].sum() + 1)
                programs.append([build(objective, lead, not policy.earmarks) for lead in leads])
            paths, start = demands[:, :sample].T.tolist(), time.perf_counter()
            orders = [_orders(programs, path, policy.earmarks) for path in paths]
            total += time.perf_counter() - start
            ours = simulate(policy, demands[:, :sample]).orders.T
            order_gap = max(order_gap, np.abs(orders - ours).max())
            cost_gap = max(
                cost_gap, np.abs(orders @ outlook.prices / (ours @ outlook.prices) - 1).max()
            )
    return Timing(total * SETTINGS.replicates / sample, order_gap, cost_gap)


def cvxopt_seconds() -> float:
    """Return the CVXOPT baseline's time."""
    return _timing("CVXOPT").seconds


def report() -> None:
    """Print the comparison."""
    prices, replicates = paper_prices(), SETTINGS.replicates
    windows = list(experiment(prices))
    ours = seconds(lambda: list(experiment(prices)), 5)
    leads = sum(window.outlook.is_planned.sum() for window in windows)
    decisions = leads * 2 * len(SETTINGS.risk_weights) * replicates
    print(
        f"{', '.join(prices)}: {decisions:,} decisions. Ours, prices to cost tables: {ours:.2f} s"
    )
    for name, (_, sample) in SOLVERS.items():
        taken, order_gap, cost_gap = _timing(name)
        print(
            f"{name}: {taken:,.0f} s, scaled from {sample} replicates; "
            f"{taken / ours:,.0f} times ours. "
            f"Largest gap: {order_gap:.1g} units in an order, {cost_gap:.1g} of purchases"
        )
