"""Plan all the lots of several months together and exactly, by dynamic programming.

The state is the running total of orders. Once it is settled which months order, the rest is a
linear program, at whose corners at most one order between two binding bounds is neither the
smallest nor the largest lot. So the totals worth trying are the bounds, plus or less such lots.
With a multiple, the same holds in whole multiples.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from forwardbuy.arrays import Array
from forwardbuy.buying.terms.terms import Terms


def _range_minima(values: Array, starts: np.ndarray, ends: np.ndarray) -> Array:
    """Return the least of each `values[start:end]`, or infinity if that is empty."""
    found, lengths, width = np.full(len(starts), np.inf), ends - starts, 1
    while width <= lengths.max(initial=0):
        fits = np.flatnonzero((lengths >= width) & (lengths < 2 * width))
        found[fits] = np.minimum(values[starts[fits]], values[ends[fits] - width])
        values, width = np.minimum(values[:-width], values[width:]), 2 * width
    return found


@dataclass(frozen=True)
class Lots:
    """Bounds on the running total of orders, by month, and the sizes that an order may have.

    An order goes past `reach`, the demand within the horizon, only as the smallest lot that gets
    there. `known` holds running totals, by month, that are to be among those tried.
    """

    least: Array
    most: Array
    reach: Array
    smallest: float
    largest: float
    noise: float
    known: Sequence[Array] = ()

    @classmethod
    def within(cls, stocks: Array, terms: Terms, horizon: int, noise: float) -> Self:
        """Take each month's closing stock as it would be if nothing more were ordered."""
        least = np.maximum.accumulate(np.maximum(terms.safety_stock - stocks, 0.0))
        # Stock that is already over the limit leaves no room, but is no reason to refuse.
        most = np.minimum.accumulate(np.maximum(terms.room - stocks, 0.0)[::-1])[::-1]
        if step := terms.order_multiple:
            least, most = (
                step * np.ceil((least - noise) / step),
                step * np.floor((most + noise) / step),
            )
        smallest, largest = terms.lot_sizes
        reach = least[np.minimum(np.arange(len(least)) + horizon, len(least) - 1)]
        if math.isfinite(largest):  # A peak beyond the horizon may have to be built up sooner.
            built = largest * np.arange(len(least))
            reach = np.maximum(reach, built + np.maximum.accumulate((least - built)[::-1])[::-1])
        return cls(least + 0.0, most, np.maximum.accumulate(reach), smallest, largest, noise)

    def relaxed(self, months: int | None = None) -> Self:
        """Return the first `months`, with no limit on how far an order reaches."""
        least = self.least[:months]
        return replace(
            self, least=least, most=self.most[:months], reach=np.full(len(least), least[-1])
        )

    @cached_property
    def totals(self) -> list[Array]:
        """The running totals worth trying in each month, in rising order."""
        sizes = np.array([0.0, *filter(math.isfinite, {self.smallest, self.largest} - {0.0})])
        highest = np.minimum(self.most, self.reach + self.smallest) + self.noise
        bounds = np.array([self.least, self.most, self.reach, *self.known]).T

        def allowed(month: int, values: Array) -> Array:
            values = np.sort(
                values[(values >= self.least[month] - self.noise) & (values <= highest[month])]
            )
            return np.asarray(values[values - np.append(-np.inf, values[:-1]) > self.noise])

        def spread(months: range, values: Array, steps: Array) -> list[Array]:
            found = []
            for month in months:
                moved = np.concatenate([(values[:, None] + steps).ravel(), bounds[month]])
                found.append(values := allowed(month, moved))
            return found

        months = range(len(bounds))
        forward = spread(months, np.zeros(1), sizes)
        backward = spread(months[::-1], np.zeros(0), -sizes)[::-1]
        return [allowed(m, np.concatenate([forward[m], backward[m]])) for m in months]

    def _moves(self, month: int, before: Array) -> list[tuple[np.ndarray, np.ndarray]]:
        """Return the ranges of this month's totals that can follow: with no order, and with one."""
        reach, lot = self.reach[month], before + self.smallest
        furthest = np.maximum(np.minimum(before + self.largest, reach), lot)
        furthest = np.where(before < reach - self.noise, furthest, -np.inf)
        place = self.totals[month].searchsorted
        pairs = (before, before), (lot, furthest)
        return [(place(low - self.noise), place(high + self.noise, "right")) for low, high in pairs]

    def costs(self, prices: Array, holding: Array | float, leftover_value: float) -> list[Array]:
        """Return the least cost from each total on, up to a constant; infinite at a dead end."""
        weights = prices + holding - np.append(prices[1:], leftover_value)
        found = [weights[-1] * self.totals[-1]]
        for month in range(len(prices) - 1, 0, -1):
            before = self.totals[month - 1]
            later = [_range_minima(found[-1], *move) for move in self._moves(month, before)]
            found.append(weights[month - 1] * before + np.minimum(*later))
        return found[::-1]

    def choices(self, costs: list[Array], month: int = 0, before: float = 0.0) -> np.ndarray:
        """Return the places of the totals that can follow `before` and lead to no dead end."""
        moves = self._moves(month, np.array([before]))
        places = np.unique(np.concatenate([np.arange(start[0], end[0]) for start, end in moves]))
        return np.asarray(places[np.isfinite(costs[month][places])])

    def orders(
        self, costs: list[Array], first: float | None = None, as_needed: bool = False
    ) -> Array:
        """Return each month's order in the cheapest plan, or the smallest that can be placed."""
        totals = [0.0] if first is None else [0.0, first]
        for month in range(len(totals) - 1, len(costs)):
            places = self.choices(costs, month, totals[-1])
            own = costs[month][places]
            is_best = own <= own.min() + 1e-12 * np.abs(own).max()
            totals.append(float(self.totals[month][places[0 if as_needed else is_best.argmax()]]))
        return np.array([self.exact(order) for order in np.diff(totals)])

    def exact(self, order: float) -> float:
        """Return an order without the rounding of the running totals."""
        sizes = (0.0, self.smallest, self.largest)
        return float(next((size for size in sizes if abs(order - size) <= self.noise), order))

    def is_feasible(self) -> bool:
        """Say whether any orders meet every month."""
        return len(self.choices(self.costs(np.zeros(len(self.least)), 0.0, 0.0))) > 0

    def months_met(self) -> int:
        """Return how many months can be met, however far ahead orders reach."""
        months = range(1, len(self.least) + 1)
        return bisect_left(months, True, key=lambda count: not self.relaxed(count).is_feasible())
