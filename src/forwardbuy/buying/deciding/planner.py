"""Find the cheapest schedules of a cost model exactly, by dynamic programming over the months."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from forwardbuy.buying.deciding.model import CostModel
from forwardbuy.buying.deciding.totals import Totals
from forwardbuy.buying.terms.terms import Terms
from forwardbuy.model.arrays import Array

Places = NDArray[np.intp]

# Among equally cheap schedules, this share of the price picks the one that buys latest.
_TIE = 1e-9


def _range_minima(values: NDArray[Any], starts: Places, ends: Places) -> NDArray[Any]:
    """Return the least of each `values[start:end]`, or infinity if that is empty."""
    lengths = ends - starts
    depth = max(int(lengths.max(initial=0)).bit_length(), 1)
    # Row r holds the least of the 2^r values from each place on.
    table = np.full((depth, len(values) + 1), np.inf, values.dtype)
    table[0, :-1] = values
    for row in range(1, depth):
        half = 1 << (row - 1)
        np.minimum(table[row - 1, :-half], table[row - 1, half:], out=table[row, :-half])
    is_empty = lengths <= 0
    rows = np.where(is_empty, 0, np.frexp(lengths)[1] - 1)
    firsts, lasts = np.where(is_empty, -1, starts), np.where(is_empty, -1, ends - (1 << rows))
    return np.asarray(np.minimum(table[rows, firsts], table[rows, lasts]))


@dataclass(frozen=True)
class Schedules:
    """For each first order that leads to no dead end, the cheapest schedule that starts with it.

    `first_orders` rise, and `costs` are the schedules' costs less one constant. `is_in_reach` is
    false for a first order that would bet on the price beyond the horizon.
    """

    first_orders: Array
    costs: Array
    is_in_reach: NDArray[np.bool_]
    _places: Places
    _next_places: list[Places]
    _totals: Totals
    _terms: Terms

    @property
    def cheapest(self) -> float:
        """The first order of the cheapest schedule."""
        return float(self.first_orders[np.where(self.is_in_reach, self.costs, np.inf).argmin()])

    def _index(self, first_order: float) -> int:
        return int(np.abs(self.first_orders - first_order).argmin())

    def allows(self, first_order: float) -> bool:
        """Say whether this is one of the first orders."""
        return bool(
            abs(self.first_orders[self._index(first_order)] - first_order) <= 2 * self._totals.noise
        )

    def cost_of(self, first_order: float) -> float:
        """Return the cost of the cheapest schedule that starts with this order."""
        return float(self.costs[self._index(first_order)])

    def starting_with(self, first_order: float) -> Array:
        """Return that schedule's orders."""
        totals, place, orders = self._totals, self._places[self._index(first_order)], [first_order]
        for month, next_places in enumerate(self._next_places):
            before = min(totals.by_month[month][place], totals.fresh[month])
            place = next_places[place]
            orders.append(totals.by_month[month + 1][place] - before)
        return _without_rounding(np.array(orders), self._terms, totals.noise)


def _without_rounding(orders: Array, terms: Terms, noise: float) -> Array:
    """Return orders without the rounding of the running totals that they came from."""
    if terms.order_multiple:
        orders = terms.order_multiple * np.round(orders / terms.order_multiple)
    for size in (*terms.tiers, terms.lot_sizes[1], 0.0):
        orders = np.where(np.abs(orders - size) <= 2 * noise, size, orders)
    return orders


class Planner:
    """The cheapest schedules for the first `months` deliveries, at any prices.

    The horizon limits bets, and not lots: of the orders that cover it, none may be larger than the
    one that is cheapest at the `steady` price, which is the model's own.
    """

    def __init__(
        self,
        model: CostModel,
        horizon: int,
        months: int | None = None,
        first_orders: Sequence[float] = (),
    ) -> None:
        terms, deliverable = model.terms, len(model.position.demands) - model.terms.lead_time
        self.model, self.months = model, deliverable if months is None else months
        self._horizon = horizon
        self._totals = totals = Totals(model, horizon, self.months, first_orders)
        # A row for placing no order, and then one for each tier of the price.
        largest = min(terms.lot_sizes[1], totals.widest_order)
        self._smallest = np.array([0.0, *terms.tiers])[:, None]
        self._largest = np.array([0.0, *(largest for _ in terms.tiers)])[:, None]
        self._factors = np.array([0.0, *terms.tiers.values()])[:, None]
        self._charges = np.array([0.0, *(terms.order_cost for _ in terms.tiers)])[:, None]
        kept = map(np.minimum, totals.by_month[:-1], totals.fresh)
        self._before = [np.zeros(1), *kept]
        self._moves = [self._moves_into(month) for month in range(self.months)]
        # Where demand ends within the horizon, no order can bet beyond it.
        self._limited_months = self.months if model.closing_price else deliverable - 1 - horizon
        self._furthest: dict[int, Places] = {}
        self._solved: dict[bytes, Schedules] = {}
        self.steady = self._solve(model, is_steady=True)

    def including(self, first_orders: Sequence[float]) -> "Planner":
        """Return a planner that tries these first orders too."""
        return Planner(self.model, self._horizon, self.months, first_orders)

    def at(self, model: CostModel) -> Schedules:
        """Return the cheapest schedules under the same position and terms, at other prices."""
        key = model.prices.tobytes() + model.holding.tobytes()
        if key not in self._solved:
            self._solved[key] = self._solve(model, is_steady=False)
        return self._solved[key]

    def _moves_into(self, month: int) -> tuple[Places, Places, Places]:
        """Return where the totals that can follow each earlier one start, end and reach."""
        totals, before = self._totals, self._before[month]
        keys, place = totals.keys(before), totals.keys(totals.by_month[month]).searchsorted
        noise = 2 * totals.noise
        starts = place(keys + self._smallest - noise)
        ends = place(keys + self._largest + noise, "right")
        return starts, ends, place(keys + totals.reach[month] - before - noise)

    def _best_moves(
        self, month: int, price: float, later_costs: Array, starts: Places, ends: Places
    ) -> tuple[Array, Places]:
        """Return the least cost from each earlier total on, and the total that it moves to.

        `starts` and `ends` may have a first axis of several questions.
        """
        totals, rates = self._totals.by_month[month], price * self._factors
        # Complex numbers are ordered by their real part first, so the least carries its place.
        options = later_costs + rates * totals + 1j * np.arange(len(totals))
        rows = len(totals) * np.arange(len(rates))[:, None]
        least = _range_minima(options.ravel(), starts + rows, ends + rows)
        best = (least + (self._charges - rates * self._before[month])).min(axis=-2)
        return best.real, best.imag.astype(np.intp)

    def _solve(self, model: CostModel, is_steady: bool) -> Schedules:
        totals, lead, last = self._totals, model.terms.lead_time, self.months - 1
        ties = _TIE * model.prices[0] * np.linspace(2, 1, self.months)
        holding = model.holding[lead : lead + self.months] + ties
        kept = np.minimum(totals.by_month[last], totals.fresh[last])
        costs, next_places = (holding[last] - model.leftover_price) * kept, []
        for month in range(last, -1, -1):
            later_costs, (starts, ends, covering) = costs, self._moves[month]
            if is_steady:
                both = np.array([starts, np.maximum(starts, covering)])
                least, places = self._best_moves(month, model.prices[month], costs, both, ends)
                if month < self._limited_months:
                    self._furthest[month] = np.where(
                        np.isfinite(least[1]), places[1] + 1, ends.max(0)
                    )
                least, places = least[0], places[0]
            else:
                ends = np.minimum(ends, self._furthest.get(month, ends))
                least, places = self._best_moves(month, model.prices[month], costs, starts, ends)
            if month:
                costs = least + holding[month - 1] * self._before[month]
                next_places.append(places)
        return self._schedules(model, later_costs, next_places[::-1])

    def _schedules(
        self, model: CostModel, later_costs: Array, next_places: list[Places]
    ) -> Schedules:
        starts, ends, _ = self._moves[0]
        places = np.unique(np.concatenate(list(map(np.arange, starts[:, 0], ends[:, 0]))))
        places = places[np.isfinite(later_costs[places])]
        orders = _without_rounding(
            self._totals.by_month[0][places], model.terms, self._totals.noise
        )
        costs = later_costs[places] + model.cash_for(orders)
        is_in_reach = places < self._furthest.get(0, ends.max())
        return Schedules(orders, costs, is_in_reach, places, next_places, self._totals, model.terms)
