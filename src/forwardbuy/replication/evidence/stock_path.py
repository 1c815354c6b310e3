"""A policy's saving as the return on its stock, split into carry and timing.

A window starts and ends with no stock. So against buying as needed, any policy saves exactly
Σ I_i · (p_{i+1} - p_i - h). docs/model.md derives the split, which follows Lo (2008).

Here a month's demand is held before the rise, and none before the fall. Its mean stock, held
throughout, would have gained nothing from prices and paid for storage:

>>> path = StockPath(np.array([1.0, 0, 0]), np.ones(3), np.array([30.0, 40, 30]), holding_cost=2)
>>> {name: float(value) for name, value in path.split().items()}
{'carry': -2.0, 'timing': 10.0}
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from forwardbuy.model.arrays import Array
from forwardbuy.model.intervals import SHORTEST_SPAN, saving_interval
from forwardbuy.model.policies import Allowances, simulate


def stock_gains(stocks: Array, prices: Array, holding_cost: Array | float) -> Array:
    """Return each month's saving against buying as needed: the stock's gain, less its holding.

    Stock is valued at the month's price, so a purchase is neither a gain nor a loss when made.
    """
    gains = -holding_cost * stocks
    gains[1:] += stocks[:-1] * np.diff(prices, axis=0)
    return gains


@dataclass(frozen=True)
class StockPath:
    """A policy's closing stock I_i and demand D_i, both averaged over the replicates, with p_i.

    Arrays are by month. Without intervals, they may have a further axis for paths of prices.
    Every result is in per cent of the bill for buying as needed, and positive for a saving.
    """

    stocks: Array
    demands: Array
    prices: Array
    holding_cost: Array | float

    @classmethod
    def of(cls, policy: Allowances, demands: Array, prices: Array, holding_cost: float) -> Self:
        """Run a policy on demands by month and replicate."""
        stocks = simulate(policy, demands).stocks
        return cls(stocks.mean(axis=1), demands.mean(axis=1), prices, holding_cost)

    @property
    def mean_stock(self) -> Array:
        """Ī, the mean stock over all months but the last, which closes with none."""
        return np.asarray(self.stocks[:-1].mean(axis=0))

    @property
    def monthly_saving(self) -> Array:
        """The saving of each month."""
        return self._in_per_cent(stock_gains(self.stocks, self.prices, self.holding_cost))

    @property
    def monthly_carry(self) -> Array:
        """What Ī would have saved on the way to each month, had it been held throughout."""
        changes = np.diff(self.prices, axis=0)
        return self._from_second_month(self.mean_stock * (changes - self.holding_cost))

    @property
    def monthly_timing(self) -> Array:
        """What came of holding more or less than Ī on the way to each month."""
        changes = np.diff(self.prices, axis=0)
        return self._from_second_month((self.stocks[:-1] - self.mean_stock) * changes)

    def split(self) -> dict[str, Array]:
        """Return `carry` and `timing` over the whole window. Their sum is the saving."""
        return {
            "carry": self.monthly_carry.sum(axis=0) + 0.0,  # Never -0.
            "timing": self.monthly_timing.sum(axis=0) + 0.0,
        }

    def saving_margin(self) -> float:
        """Return half the width of the saving's 95% interval."""
        return self.margin_of(self.monthly_saving)

    def timing_margin(self) -> float:
        """Return half the width of the 95% interval for timing."""
        changes = np.diff(self.prices)
        # Less their mean, the changes give the same total, and the drift is not taken for noise.
        monthly = (self.stocks[:-1] - self.mean_stock) * (changes - changes.mean())
        return self.margin_of(self._from_second_month(monthly))

    def margin_of(self, monthly: Array) -> float:
        """Return half the width of the 95% interval for a sum of monthly savings, in per cent.

        It is for the luck of the prices, and NaN if the months are too few. An interval for the
        noise in demand would be far narrower, and say nothing of other prices.
        """
        if len(monthly) < SHORTEST_SPAN:
            return np.nan
        bills = self._in_per_cent(self.prices * self.demands)
        least, most = saving_interval(monthly[:, None], bills[:, None])
        return float(most - least) / 2

    def _in_per_cent(self, money: Array) -> Array:
        return np.asarray(100 * money / (self.prices * self.demands).sum(axis=0))

    def _from_second_month(self, money: Array) -> Array:
        return self._in_per_cent(np.insert(money, 0, 0.0, axis=0))


def split_with_intervals(
    path: StockPath, cost_ratio: float, has_hindsight: bool
) -> dict[str, float]:
    """Return the split, with the 95% intervals of a cost ratio (`low` to `high`) and of timing.

    A forecast that was fitted on the months evaluated `has_hindsight`. It gets no intervals, which
    would find timing in up to a quarter of random walks.
    """
    split = {name: float(value) for name, value in path.split().items()}
    ratio_margin = np.nan if has_hindsight else path.saving_margin()
    timing_margin = np.nan if has_hindsight else path.timing_margin()
    return {
        "low": cost_ratio - ratio_margin,
        "high": cost_ratio + ratio_margin,
        **split,
        "timing_low": split["timing"] - timing_margin,
        "timing_high": split["timing"] + timing_margin,
    }
