"""The paper's four policies and its monthly loop, first to the letter and then in a fast form.

To the letter, Figures 1 and 3 solve a program for each month, lead, replicate and λ. The fast form,
which the default run uses, gives the same orders from one table of *allowances* S_ij / λ: how much
of month j's demand may stay unbought in month i. `programs` derives them.

Say that the price is 10, holding costs 1, next month's price has a mean of 9 and a variance of 4,
both demands are 100, and 50 units are in stock. Figure 3 orders 125:

>>> today = Objective(10, Forecast(np.array([9.0]), np.array([[4.0]])), 1, risk_aversion=0.01)
>>> round(revised_order(today, np.array([100.0, 100.0]), stock=50), 6)
125.0

So does the fast form, since next month's allowance is 25:

>>> held = cover(np.array([100.0]), allowances=np.array([25.0]))
>>> float(order_up_to(stock=50, demand=100, held=held)) - 50
125.0
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Forecast, Outlook
from forwardbuy.model.programs import (
    Objective,
    Optimum,
    allowances,
    planned_gains,
    risk_aversion_of,
    solve_im_month,
    solve_sm_month,
    waiting_indices,
)

# What a policy costs: p_i·Q_i + h·I_i in each month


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


# Figures 1, 3 and 2, to the letter

LITERAL_POLICIES = ("original", "revised")  # The others solve no printed program.
MonthSolver = Callable[[Objective, int, float], Optimum]


def original_order(
    objective: Objective, demands: Array, earmarked: Array, solve: MonthSolver = solve_im_month
) -> float:
    """Return Figure 1's order Q_i, and add the forward purchases to `earmarked` (q).

    Step 1. For each later month j, set d_j = D_j − q_j and solve IM(i,j).
    Step 2. Q_i = (D_i − q_i) + Σ_j x_i^j. Then add x_i^j to each q_j.

    Here the 50 units in stock were bought for next month, so they stay with it:

    >>> today = Objective(10, Forecast(np.array([9.0]), np.array([[4.0]])), 1, risk_aversion=0.01)
    >>> earmarked = np.array([0.0, 50.0])
    >>> round(original_order(today, np.array([100.0, 100.0]), earmarked), 6)
    125.0
    >>> earmarked.round(6).tolist()
    [0.0, 75.0]
    """
    bought = {}
    for lead in range(1, len(demands)):
        unmet = demands[lead] - earmarked[lead]
        if unmet > 1e-12 * demands[lead]:  # Anything less is rounding.
            bought[lead] = solve(objective, lead, unmet).bought[0]

    order = max(demands[0] - earmarked[0], 0.0)
    for lead, amount in bought.items():
        order += amount
        earmarked[lead] += amount
    return float(order)


def revised_order(
    objective: Objective, demands: Array, stock: float, solve: MonthSolver = solve_sm_month
) -> float:
    """Return Figure 3's order Q_i, where `stock` is I_{i-1}.

    Step 1. For each later month j, solve SM(i,j).
    Step 2. Set R = Σ_j (x_i^j + z_j). If R ≥ I_{i-1} − D_i, then Q_i = D_i + R − I_{i-1}, which is
    equation (7) of Theorem 3. Otherwise Q_i = 0, which is equation (12) of Theorem 4.

    Here 90 units were bought for next month, and only 75 are now wanted for it. Figure 3 moves the
    other 15 to this month, which Figure 1 cannot:

    >>> today = Objective(10, Forecast(np.array([9.0]), np.array([[4.0]])), 1, risk_aversion=0.01)
    >>> round(revised_order(today, np.array([100.0, 100.0]), stock=90), 6)
    85.0
    >>> original_order(today, np.array([100.0, 100.0]), earmarked=np.array([0.0, 90.0]))
    100.0
    """
    plans = [solve(objective, lead, demands[lead]) for lead in range(1, len(demands))]

    reserve = sum(plan.bought[0] + plan.allocated[0] for plan in plans)
    order = demands[0] + reserve - stock
    # Testing the order itself keeps rounding from making it negative.
    return float(order) if order >= 0 else 0.0


def simulate_literally(
    name: str, outlook: Outlook, holding_cost: float, risk_aversion: float, demands: Array
) -> Run:
    """Run Figure 2 for `original` or `revised`, on each demand path in turn.

    Each month: see the price and the forecast, order, meet the demand, and carry the rest.
    """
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


# The same figures, in the fast form


@dataclass(frozen=True)
class Allowances:
    """A policy at one k, as all that the monthly loop needs to know of it.

    Attributes:
        policy: The policy's name.
        amounts: S_ij / λ by month and lead, and then by replicate if their prices differ.
        risk_weight: k, or NaN if the policy ignores risk.
        earmarks: Whether what was bought for a month stays reserved for it, as in Figure 1.
        sells_back: Whether stock above the target is sold at the month's price.
    """

    policy: str
    amounts: Array
    risk_weight: float = np.nan
    earmarks: bool = False
    sells_back: bool = False


def cover(demands: Array, allowances: Array) -> Array:
    """Return step 1 of Figure 3: x_i^j + z_j = max(0, D_j − S_ij / λ) for each later month j."""
    held = demands - allowances
    return np.maximum(held, 0.0, out=held)


def order_up_to(stock: Array | float, demand: Array | float, held: Array) -> Array:
    """Return step 2 of Figure 3, as the stock after ordering: max(I_{i-1}, D_i + R).

    That is I_{i-1} + Q_i. R is the sum of `held` over its first axis, the leads.
    """
    target = demand
    # Added one lead at a time, so that rounding does not depend on the number of replicates.
    for amount in held:
        target = target + amount
    return np.asarray(np.maximum(stock, target))


def least_so_far(amounts: Array) -> Array:
    """Return the allowances, by month and lead, under which `cover` gives Figure 1's q_j.

    Figure 1 raises q_j to D_j − S_ij / λ and never lowers it, so month j's allowance is the least
    that it has had so far. Its stock is the sum of the q_j, so `order_up_to` gives its order too.

    >>> least_so_far(np.array([[90.0, 20.0], [60.0, 70.0]])).tolist()
    [[90.0, 20.0], [20.0, 70.0]]
    """
    least = amounts.copy()
    for lead in range(least.shape[1] - 2, -1, -1):
        np.fmin(least[1:, lead], least[:-1, lead + 1], out=least[1:, lead])
    return least


def run_months(policy: Allowances, demands: Array, largest: float) -> Iterator[tuple[Array, Array]]:
    """Run Figure 2 for all replicates at once, and yield each month's Q_i and I_i.

    `demands` is by month and replicate, and none is above `largest`. A policy starts with no
    stock. The horizon shrinks at the end, so that none is left over. The replicates may lie on
    several axes, along which the demands and the allowances are broadcast.
    """
    months, amounts = len(demands), np.atleast_3d(policy.amounts)
    if policy.earmarks:
        amounts = least_so_far(amounts)
    # Most months hold little or nothing, so stop at the last lead at which anything can be held.
    can_hold = (amounts < largest).any(axis=tuple(range(2, amounts.ndim)))
    last_leads = (can_hold * np.arange(1, can_hold.shape[1] + 1)).max(axis=1, initial=0)
    stock = np.zeros(demands.shape[1:])
    for month, (demand, last_lead) in enumerate(zip(demands, last_leads.tolist(), strict=True)):
        allowed = amounts[month, : min(last_lead, months - 1 - month)]
        held = cover(demands[month + 1 : month + 1 + len(allowed)], allowed)
        available = order_up_to(0.0 if policy.sells_back else stock, demand, held)
        order, stock = available - stock, available - demand
        yield order, stock


def simulate(policy: Allowances, demands: Array) -> Run:
    """Run a policy, and keep every month.

    >>> policy = Allowances("revised", np.array([[25.0], [np.inf], [np.inf]]))
    >>> simulate(policy, np.full((3, 1), 100.0)).orders.ravel().tolist()
    [175.0, 25.0, 100.0]
    """
    return Run(*map(np.array, zip(*run_months(policy, demands, demands.max()), strict=True)))


# From forecasts to allowances

RuleFunction = Callable[[float, Forecast, float], Array]
"""A user's decision rule: takes p_i, the forecast and h, and returns the waiting prices by lead."""


@dataclass(frozen=True)
class Rule:
    """A decision rule: the part of a policy that turns forecasts into allowances.

    Attributes:
        name: Finds its published k.
        waiting_prices: What it reckons a unit will cost if left to each lead; p̄ in Figures 1 and
            3. As a `RuleFunction`, but for stacks of months too, with leads as the last axis.
        default_risk: The buyer's `risk` if none is given; None if it ignores risk.
        earmarks: Whether what was bought for a month stays reserved for it (the paper's q_j).
    """

    name: str
    waiting_prices: Callable[[Array, Forecast, Array], Array]
    default_risk: float | None = 0.0
    earmarks: bool = False

    def waiting_outlook(self, outlook: Outlook, holding_cost: Array | float) -> Outlook:
        """Return the outlook with the waiting prices in place of the means."""
        forecasts = Forecast(outlook.means, outlook.covariances)
        costs = np.broadcast_to(holding_cost, outlook.prices.shape)
        return replace(outlook, means=self.waiting_prices(outlook.prices, forecasts, costs))

    def indices(self, gains: Array, covariances: Array | None = None) -> Array:
        """Return S for these gains from waiting, or without Σ its sign, which suffices at λ = 0.

        If risk is ignored, each waiting price has already weighed the months on the way to it.
        """
        if self.default_risk is not None:
            if covariances is not None:
                return waiting_indices(gains, covariances)
            gains = np.maximum.accumulate(gains, axis=-1)
        return np.where(gains > 0, np.inf, np.where(np.isnan(gains), np.nan, 0.0))

    def solve(self, outlook: Outlook, holding_cost: float) -> Array:
        """Return S_ij for each month and lead of a window."""
        gains = planned_gains(self.waiting_outlook(outlook, holding_cost), holding_cost)
        return self.indices(gains, outlook.covariances)

    def at_weight(
        self, policy: str, indices: Array, risk_weight: float, mean_demand: float
    ) -> Allowances:
        """Return the allowances S_ij / λ of the policy of that name, at λ = k / D̄²."""
        amounts = allowances(indices, risk_aversion_of(risk_weight, mean_demand))
        return Allowances(policy, amounts, risk_weight, self.earmarks)


def expected_prices(_price: Array, forecast: Forecast, _holding_cost: Array) -> Array:
    """Return p̄, the waiting prices of Figures 1 and 3."""
    return forecast.mean


def _zero_prices(_price: Array, forecast: Forecast, _holding_cost: Array) -> Array:
    """Return waiting prices of 0, at which buying ahead never pays."""
    return np.zeros_like(forecast.mean)


# Golabi's policy. The paper gives no formula, so this is a reconstruction. It treats later prices
# as independent and normal, each with its forecast mean and variance.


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
    """Return Golabi's critical price A_i for each lead: month j is covered today if p_i ≤ A_i.

    `backward` is the dynamic program from the demand month j: A_{j-1} = p̄_j − h and
    A_t = E[min(P_{t+1}, A_{t+1})] − h. `forward` meets the months in the opposite order, as a
    recursion written for identically distributed prices does when given a forecast. Leads are the
    last axis, of one forecast or of a stack of them.

    >>> critical_prices(np.array([12.0, 15.0]), np.zeros((2, 2)), holding_cost=1).tolist()
    [11.0, 11.0]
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
    """Return Golabi's decision rule. A waiting price is A_i plus the holding up to its month."""

    def waiting_prices(_price: Array, forecast: Forecast, holding_cost: Array) -> Array:
        critical = critical_prices(forecast.mean, forecast.covariance, holding_cost, nesting)
        return critical + np.expand_dims(holding_cost, -1) * np.arange(1, critical.shape[-1] + 1)

    return Rule("golabi", waiting_prices, default_risk=None, earmarks=True)


# The four that the paper compares. Its k of 1 and 5, at its demand of 100 and WTI's price near 46,
# are these default risks.
PAPER_RULES = {
    "no_forward": Rule("no_forward", _zero_prices, default_risk=None),
    "golabi": golabi_rule("backward"),
    "original": Rule("original", expected_prices, default_risk=0.46, earmarks=True),
    "revised": Rule("revised", expected_prices, default_risk=2.3),
}

# Not in the paper: perfect foresight, as a yardstick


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
