"""The monthly loop of Figure 2, for all replicates at once."""

from typing import NamedTuple

import numpy as np

from forwardbuy.arrays import Array
from forwardbuy.policy.ordering import Policy, cover, order_up_to


class Run(NamedTuple):
    """Orders Q_i and closing stocks I_i, by month and replicate."""

    orders: Array
    stocks: Array

    def costs(self, prices: Array, holding_cost: float) -> tuple[Array, Array]:
        """Return each replicate's purchase cost Σ p_i·Q_i and holding cost h·Σ I_i."""
        purchases, held = np.zeros((2, *self.orders.shape[1:]))
        # Month by month: a matrix product would round differently for each chunk size.
        for price, order, stock in zip(prices, self.orders, self.stocks, strict=True):
            purchases += price * order
            held += stock
        return purchases, holding_cost * held


def simulate(policy: Policy, demands: Array) -> Run:
    """Run a policy from no stock. The horizon shrinks at the end, so that none is left over."""
    months = len(demands)
    allowances = np.atleast_3d(policy.allowances)  # A third axis lets replicates differ in prices.
    orders, stocks = np.empty_like(demands), np.empty_like(demands)
    earmarked = np.zeros_like(demands)
    stock = np.zeros(demands.shape[1])
    for month, demand in enumerate(demands):
        allowed = allowances[month, : months - 1 - month]
        ahead = slice(month + 1, month + 1 + len(allowed))
        held = cover(demands[ahead], allowed)
        if policy.earmarks:
            held = np.maximum(earmarked[ahead], held, out=earmarked[ahead])
        available = order_up_to(stock, demand, held)
        orders[month] = available - stock
        stock = stocks[month] = available - demand
    return Run(orders, stocks)
