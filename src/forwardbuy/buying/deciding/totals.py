"""The running totals of orders among which a cheapest schedule is sure to be.

Once it is settled which months order, and at which price break, the rest is a linear program. At
its corners, at most one order between two binding bounds is not a *special size*: the smallest
lot, the largest, or a break's quantity. So the totals worth trying are the bounds, plus or less
special sizes. With a multiple, the same holds in whole multiples. A total is net of what spoils.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from forwardbuy.buying.deciding.model import CostModel
from forwardbuy.model.arrays import Array


class Totals:
    """The bounds on the running total, and the totals to try, for each month of delivery.

    The total must be from `least` to `most`, and what is above `fresh` spoils. At `reach` it covers
    the horizon. `first_orders` are to be among those tried.
    """

    def __init__(
        self, model: CostModel, horizon: int, months: int, first_orders: Sequence[float] = ()
    ) -> None:
        position, terms = model.position, model.terms
        span = slice(terms.lead_time, terms.lead_time + months)
        opening = model.idle_stocks[span.start - 1] if span.start else position.on_hand
        stocks = opening + np.cumsum((position.deliveries - position.demands)[span])
        idle, usable = model.idle_stocks[span], model.usable[span]
        self.noise, self._step = position.noise, float(terms.order_multiple)
        self.least = np.maximum(model.safety_stocks[span], idle) - stocks
        self.most = np.maximum(terms.room, idle) - stocks
        self.fresh = usable - stocks
        self.reach = np.minimum(_most_within(self.least, horizon), self.fresh)
        self._highest = self._highest_worth_trying(model, horizon)
        self._offsets = self._offsets_from_whole_multiples()
        special = {*terms.tiers, terms.lot_sizes[1]} - {0.0, math.inf}
        self.by_month = self._worth_trying(np.array([0.0, *special]), first_orders)

    def _highest_worth_trying(self, model: CostModel, horizon: int) -> Array:
        """Return the totals above which an order would be better split in two, or cut."""
        terms, largest = model.terms, model.terms.lot_sizes[1]
        lot = max(terms.tiers) + self._step
        covered = _most_within(self.least, horizon)
        if math.isfinite(largest):  # A peak beyond the horizon may have to be built up sooner.
            built = largest * np.arange(len(self.least))
            peaks = np.maximum.accumulate((self.least - built)[::-1])[::-1] + built
            covered = _most_within(peaks, horizon)
        worth_a_charge = 0.0
        if terms.order_cost:
            holding = float(model.holding.min()) * (horizon + 1)
            worth_a_charge = terms.order_cost / holding if holding else math.inf
        needed = np.minimum(covered + lot + worth_a_charge, self.least.max())
        return np.maximum.accumulate(np.maximum(np.minimum(needed, self.fresh), 0.0)) + lot

    def _offsets_from_whole_multiples(self) -> Array:
        """Return the remainders that a total can have, since spoilage breaks a pack."""
        if not self._step:
            return np.zeros(1)
        starts = np.append(0.0, self.fresh[self.fresh < self._highest])
        return self._distinct((starts + self.noise) % self._step - self.noise)

    def _distinct(self, values: Array) -> Array:
        values = np.sort(values)
        is_new = np.ones(len(values), bool)
        is_new[1:] = values[1:] - values[:-1] > self.noise
        return values[is_new]

    def _in_whole_multiples(self, bounds: Array) -> Array:
        """Return the totals on either side of each bound that whole multiples can make."""
        bounds = bounds[np.isfinite(bounds)]
        if not self._step:
            return bounds
        packs = (bounds[:, None] - self._offsets) / self._step
        return np.ravel(self._offsets + self._step * np.array([np.floor(packs), np.ceil(packs)]))

    def _worth_trying(self, sizes: Array, first_orders: Sequence[float]) -> list[Array]:
        months = range(len(self.least))
        limits = np.array([self.least, self.most, self.fresh, self.reach]).T
        bounds = [self._in_whole_multiples(limit) for limit in limits]
        bounds[0] = np.append(bounds[0], self._in_whole_multiples(np.array(first_orders, float)))
        # Stock that spoils takes no room, so the storage limit may not bound the total at all.
        highest = np.where(
            self.most < self.fresh, np.minimum(self.most, self._highest), self._highest
        )

        def allowed(month: int, moved: Array) -> Array:
            totals = np.concatenate([moved.ravel(), bounds[month]])
            is_within = totals >= self.least[month] - self.noise
            return self._distinct(totals[is_within & (totals <= highest[month] + self.noise)])

        onward, totals = [], np.zeros(1)
        for month in months:
            onward.append(allowed(month, totals[:, None] + sizes))
            totals = np.minimum(onward[-1], self.fresh[month])
        by_month, totals = [], np.zeros(0)
        for month in reversed(months):
            totals = allowed(month, totals[:, None] - sizes)
            both = self._distinct(np.concatenate([onward[month], totals]))
            by_month.append(both[self.keys(both).argsort()])
        return by_month[::-1]

    @property
    def widest_order(self) -> float:
        """An amount that no order among these totals exceeds."""
        return float(self._highest[-1] - min(self.least.min(), self.fresh.min(), 0.0) + self._step)

    def keys(self, totals: Array) -> Array:
        """Return the totals, moved apart so that no order leads from one remainder to another."""
        if len(self._offsets) == 1:
            return totals
        remainders = (totals + self.noise) % self._step
        return totals + 3 * self.widest_order * self._offsets.searchsorted(remainders + self.noise)


def _most_within(values: Array, horizon: int) -> Array:
    """Return the largest of each value and the `horizon` values after it."""
    padded = np.append(values, np.full(horizon, values[-1]))
    return np.asarray(sliding_window_view(padded, horizon + 1).max(axis=1))
