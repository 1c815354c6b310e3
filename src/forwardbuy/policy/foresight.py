"""Perfect foresight: the revised rule on the true prices. No `Policy` can be it, by design."""

import numpy as np

from forwardbuy.arrays import Array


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
