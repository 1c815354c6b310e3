"""The paper's policies, to the letter and in their fast form, and the monthly loop.

A policy says how much of each coming month's demand may be left unbought, its *allowance*.
It holds the rest, and orders up to this month's demand plus what it holds.

The paper gives no formula, so this is a reconstruction. It treats future prices as independent
and normal, each with its forecast mean and variance.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Forecast, Outlook
from forwardbuy.model.programs import (
    Objective,
    Optimum,
    solve_im_month,
    solve_sm_month,
    waiting_indices,
)


@dataclass(frozen=True)
class Allowances:
    """A policy at one k (NaN if it has none), as its allowances by month and lead.

    With `earmarks`, what was bought for a month stays reserved for it (the paper's q_j). With
    `sells_back`, stock above the target is sold at the month's price.
    """

    policy: str
    amounts: Array
    risk_weight: float = np.nan
    earmarks: bool = False
    sells_back: bool = False


def cover(demands: Array, allowances: Array) -> Array:
    """Return the amount to hold now for each coming month: max(0, D_j − S_ij / λ)."""
    held = demands - allowances
    return np.maximum(held, 0.0, out=held)


def order_up_to(stock: Array | float, demand: Array | float, held: Array) -> Array:
    """Return the stock after ordering: max(I_{i-1}, D_i + Σ_j held_j), `held` by lead first."""
    target = demand
    # Added one lead at a time, so that rounding does not depend on the number of replicates.
    for amount in held:
        target = target + amount
    return np.asarray(np.maximum(stock, target))


OwnRule = Callable[[float, Forecast, float], Array]
"""Takes this month's price p_i, the forecast and h, and returns the waiting prices by lead."""


@dataclass(frozen=True)
class Rule:
    """A rule, and how its waiting prices become an order.

    Attributes:
        name: The rule's name, which finds its published k.
        waiting_prices: As an `OwnRule`, but for stacks of months too; leads are the last axis.
        default_risk: The buyer's `risk` if none is given; None if the rule ignores risk.
        earmarks: Whether what was bought for a month stays reserved for it (the paper's q_j).
    """

    name: str
    waiting_prices: Callable[[Array, Forecast, Array], Array]
    default_risk: float | None = 0.0
    earmarks: bool = False

    def indices(self, gains: Array, covariances: Array | None = None) -> Array:
        """Return S for these gains from waiting, or without Σ its sign, which suffices at λ = 0.

        A rule that ignores risk has already weighed the months on the way to each lead.
        """
        if self.default_risk is not None:
            if covariances is not None:
                return waiting_indices(gains, covariances)
            gains = np.maximum.accumulate(gains, axis=-1)
        return np.where(gains > 0, np.inf, np.where(np.isnan(gains), np.nan, 0.0))


def expected_prices(_price: Array, forecast: Forecast, _holding_cost: Array) -> Array:
    """Take the forecast at its word."""
    return forecast.mean


def expected_minimum(mean: Array, deviation: Array, cap: Array) -> Array:
    """Return E[min(P, cap)] for a normal P."""
    from scipy.special import ndtr  # Too slow to import for every `plan`.

    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        score = (cap - mean) / deviation
        density = np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi)
        value = cap - (cap - mean) * ndtr(score) - deviation * density
    return np.where(deviation > 0, value, np.minimum(mean, cap))


def critical_prices(
    means: Array, covariances: Array, holding_cost: Array | float, nesting: str = "backward"
) -> Array:
    """Return A_i for each lead (the last axis), for one forecast or a stack of them.

    `backward` is the dynamic program from the demand month j: A_{j-1} = p̄_j − h and
    A_t = E[min(P_{t+1}, A_{t+1})] − h. `forward` meets the months in the opposite order, as a
    recursion written for identically distributed prices does when read with a forecast.
    """
    deviations = np.sqrt(np.einsum("...ll->...l", covariances))
    critical = np.empty_like(means)
    for lead in range(means.shape[-1]):
        first, *others = range(lead, -1, -1) if nesting == "backward" else range(lead + 1)
        value = means[..., first] - holding_cost
        for step in others:
            value = expected_minimum(means[..., step], deviations[..., step], value) - holding_cost
        critical[..., lead] = value
    return critical


def golabi_rule(nesting: str) -> Rule:
    """Return the rule. A critical price is a waiting price less the holding up to its month."""

    def waiting_prices(_price: Array, forecast: Forecast, holding_cost: Array) -> Array:
        critical = critical_prices(forecast.mean, forecast.covariance, holding_cost, nesting)
        return critical + np.expand_dims(holding_cost, -1) * np.arange(1, critical.shape[-1] + 1)

    return Rule("golabi", waiting_prices, default_risk=None, earmarks=True)


def coming(values: Array, horizon: int) -> Array:
    """Return the later values by month (the first axis) and lead (the last); the end repeats."""
    ahead = np.arange(len(values))[:, None] + np.arange(1, horizon + 1)
    return np.asarray(np.moveaxis(values[np.minimum(ahead, len(values) - 1)], 1, -1))


def foreseen_prices(prices: Array, holding_cost: Array | float, horizon: int) -> Array:
    """Return the waiting prices of a buyer who knows the coming prices and holding costs.

    A plan charges this month's h throughout, so later changes in h are moved into the prices.
    """
    costs = np.broadcast_to(holding_cost, prices.shape)
    changes = coming(costs, horizon) - costs[..., None]
    return np.asarray(coming(prices, horizon) - (changes.cumsum(axis=-1) - changes))


class Run(NamedTuple):
    """Orders Q_i and closing stocks I_i, by month and replicate."""

    orders: Array
    stocks: Array

    def costs(self, prices: Array, holding_cost: float) -> tuple[Array, Array]:
        """Return each replicate's purchase cost Σ p_i·Q_i and holding cost h·Σ I_i."""
        return total_costs(zip(self.orders, self.stocks, strict=True), prices, holding_cost)


def total_costs(
    months: Iterable[tuple[Array, Array]], prices: Array, holding_cost: float
) -> tuple[Array, Array]:
    """Add up the costs of each month's orders and closing stocks."""
    purchases = held = np.zeros(1)
    # Month by month: a matrix product would round differently for each chunk size.
    for price, (order, stock) in zip(prices, months, strict=True):
        purchases, held = purchases + price * order, held + stock
    return purchases, holding_cost * held


def run_months(policy: Allowances, demands: Array, largest: float) -> Iterator[tuple[Array, Array]]:
    """Yield each month's orders and closing stocks, for demands of at most `largest`.

    A policy starts with no stock. The horizon shrinks at the end, so that none is left over.
    """
    months, allowances = len(demands), _allowances(policy)
    # Most months hold little or nothing, so stop at the last lead at which anything can be held.
    can_hold = (allowances < largest).any(axis=2)
    reaches = (can_hold * np.arange(1, can_hold.shape[1] + 1)).max(axis=1, initial=0)
    stock = np.zeros(demands.shape[1])
    for month, (demand, reach) in enumerate(zip(demands, reaches.tolist(), strict=True)):
        allowed = allowances[month, : min(reach, months - 1 - month)]
        held = cover(demands[month + 1 : month + 1 + len(allowed)], allowed)
        available = order_up_to(0.0 if policy.sells_back else stock, demand, held)
        order, stock = available - stock, available - demand
        yield order, stock


def simulate(policy: Allowances, demands: Array) -> Run:
    """Run a policy, and keep every month."""
    return Run(*map(np.array, zip(*run_months(policy, demands, demands.max()), strict=True)))


def _allowances(policy: Allowances) -> Array:
    """Return the allowances by month, lead and replicate; replicates may share them."""
    allowances = np.atleast_3d(policy.amounts)
    if policy.earmarks:
        # q_j never falls, so a month's allowance is the least that it has had so far.
        allowances = allowances.copy()
        for lead in range(allowances.shape[1] - 2, -1, -1):
            np.fmin(allowances[1:, lead], allowances[:-1, lead + 1], out=allowances[1:, lead])
    return allowances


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
