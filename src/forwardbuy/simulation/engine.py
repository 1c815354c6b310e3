"""The monthly loop of Figure 2, for all replicates at once."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from forwardbuy.arrays import Array
from forwardbuy.policy.ordering import Allowances, cover, order_up_to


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
