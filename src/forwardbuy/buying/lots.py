"""Find the cheapest schedules of orders exactly, by dynamic programming.

A minimum, a multiple, a charge or a price break makes the cost jump with an order's size, so the
months must be planned together. The state is the *running total*: all that the orders have
delivered up to a month, less what had spoiled before it.

Few totals need be tried. Once it is settled which months order, and at which price break, the rest
is a linear program, which has its optimum at a vertex. There, between two months whose totals lie
on a bound, every order but one has a *special size*: the smallest lot, the largest, or a break's
quantity. So the totals worth trying are the bounds, plus or less special sizes. With an order
multiple, the same holds in whole multiples.

`Totals` lists those totals, `Planner` finds the cheapest way through them, and `Schedules` holds
its answer. `foreseen_lots` gives a back-test the cost with foresight, and `choices_up_to` gives a
budget the smaller orders that it may take.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from forwardbuy.buying.cost_model import CostModel
from forwardbuy.buying.terms import Terms
from forwardbuy.model.arrays import Array

Places = NDArray[np.intp]
"""Positions among one month's totals."""

# Among equally cheap schedules, this share of the price picks the one that buys latest.
_TIE = 1e-9
# The totals to try grow with the square of the months planned, so a long span goes in stretches.
_MONTHS_PLANNED, _MONTHS_KEPT = 48, 24


class Totals:
    """The bounds on the running total, and the totals to try, for each month of delivery.

    `first_orders` are to be among the totals tried in the first month.

    Attributes:
        least: The total that meets demand and keeps the safety stock.
        most: The total that fills the store.
        most_usable: The total above which goods would spoil.
        covering_horizon: The total that lasts for `horizon` more months, if it can be used.
        by_month: The totals to try, in the order of their `sort_keys`.
        carried_on: The first month's totals that are also tried in later months, so that the best
            schedule after each is found. The others only lead to some later bound.
        noise: An amount that is only rounding.
    """

    def __init__(
        self, model: CostModel, horizon: int, months: int, first_orders: Sequence[float] = ()
    ) -> None:
        position, terms = model.position, model.terms
        span = slice(terms.lead_time, terms.lead_time + months)
        opening = model.stocks_without_orders[span.start - 1] if span.start else position.on_hand
        # The closing stock is this balance plus the running total.
        balance = opening + np.cumsum((position.deliveries - position.demands)[span])
        without_orders, usable = model.stocks_without_orders[span], model.usable[span]
        self.noise, self._multiple = position.noise, float(terms.order_multiple)
        self.least = np.maximum(model.safety_stocks[span], without_orders) - balance
        self.most = np.maximum(terms.room, without_orders) - balance
        self.most_usable = usable - balance
        self.covering_horizon = np.minimum(_most_within(self.least, horizon), self.most_usable)
        self._highest = self._highest_worth_trying(model, horizon)
        self._offsets = self._offsets_from_whole_multiples()
        special = {*terms.tiers, terms.lot_sizes[1]} - {0.0, math.inf}
        self.by_month, self.carried_on = self._worth_trying(np.array([0.0, *special]), first_orders)

    def _highest_worth_trying(self, model: CostModel, horizon: int) -> Array:
        """Return the totals above which an order would be better split in two, or cut."""
        terms, largest = model.terms, model.terms.lot_sizes[1]
        lot = max(terms.tiers) + self._multiple
        covered = _most_within(self.least, horizon)
        if math.isfinite(largest):  # A peak beyond the horizon may have to be built up sooner.
            most_delivered = largest * np.arange(len(self.least))
            peaks = (
                np.maximum.accumulate((self.least - most_delivered)[::-1])[::-1] + most_delivered
            )
            covered = _most_within(peaks, horizon)
        worth_a_charge = 0.0  # The further amount that costs as much to keep as an order to place.
        if terms.order_cost:
            holding = float(model.holding.min()) * (horizon + 1)
            worth_a_charge = terms.order_cost / holding if holding else math.inf
        needed = np.minimum(covered + lot + worth_a_charge, self.least.max())
        return np.maximum.accumulate(np.maximum(np.minimum(needed, self.most_usable), 0.0)) + lot

    def _offsets_from_whole_multiples(self) -> Array:
        """Return the remainders that a total can have, since spoilage breaks a pack."""
        if not self._multiple:
            return np.zeros(1)
        starts = np.append(0.0, self.most_usable[self.most_usable < self._highest])
        return self._distinct((starts + self.noise) % self._multiple - self.noise)

    def _distinct(self, values: Array) -> Array:
        values = np.sort(values)
        is_new = np.ones(len(values), bool)
        is_new[1:] = values[1:] - values[:-1] > self.noise
        return values[is_new]

    def _in_whole_multiples(self, bounds: Array) -> Array:
        """Return the totals on either side of each bound that whole multiples can make."""
        bounds = bounds[np.isfinite(bounds)]
        if not self._multiple:
            return bounds
        packs = (bounds[:, None] - self._offsets) / self._multiple
        return np.ravel(
            self._offsets + self._multiple * np.array([np.floor(packs), np.ceil(packs)])
        )

    def _worth_trying(
        self, sizes: Array, first_orders: Sequence[float]
    ) -> tuple[list[Array], Array]:
        """Return the totals that special `sizes` lead to from a bound, or from which they do.

        Beside them are the first month's totals of the former kind.
        """
        months = range(len(self.least))
        limits = np.array([self.least, self.most, self.most_usable, self.covering_horizon]).T
        bounds = [self._in_whole_multiples(limit) for limit in limits]
        bounds[0] = np.append(bounds[0], self._in_whole_multiples(np.array(first_orders, float)))
        # Stock that spoils takes no room, so the storage limit may not bound the total at all.
        highest = np.where(
            self.most < self.most_usable, np.minimum(self.most, self._highest), self._highest
        )

        def allowed(month: int, moved: Array) -> Array:
            totals = np.concatenate([moved.ravel(), bounds[month]])
            is_within = totals >= self.least[month] - self.noise
            return self._distinct(totals[is_within & (totals <= highest[month] + self.noise)])

        from_earlier_bounds, totals = [], np.zeros(1)
        for month in months:
            from_earlier_bounds.append(allowed(month, totals[:, None] + sizes))
            totals = np.minimum(from_earlier_bounds[-1], self.most_usable[month])
        by_month, totals = [], np.zeros(0)
        for month in reversed(months):
            totals = allowed(month, totals[:, None] - sizes)
            both = self._distinct(np.concatenate([from_earlier_bounds[month], totals]))
            by_month.append(both[self.sort_keys(both).argsort()])
        return by_month[::-1], from_earlier_bounds[0]

    @property
    def widest_order(self) -> float:
        """An amount that no order among these totals exceeds."""
        return float(
            self._highest[-1] - min(self.least.min(), self.most_usable.min(), 0.0) + self._multiple
        )

    def sort_keys(self, totals: Array) -> Array:
        """Return the totals, moved apart so that no order leads from one remainder to another.

        Sorted by these, the totals that whole multiples can reach from any one lie side by side.
        """
        if len(self._offsets) == 1:
            return totals
        remainders = (totals + self.noise) % self._multiple
        return totals + 3 * self.widest_order * self._offsets.searchsorted(remainders + self.noise)


def _most_within(values: Array, horizon: int) -> Array:
    """Return the largest of each value and the `horizon` values after it."""
    padded = np.append(values, np.full(horizon, values[-1]))
    return np.asarray(sliding_window_view(padded, horizon + 1).max(axis=1))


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
    """A schedule for each first order after which all the terms can be met.

    The cheapest of all is among them. Any other is the cheapest with its first order only if the
    planner was made `including` that order.

    `first_orders` rise, and `costs` are the schedules' costs less one constant. `is_within_horizon`
    is false for a first order that buys further ahead than `Planner` allows.
    """

    first_orders: Array
    costs: Array
    is_within_horizon: NDArray[np.bool_]
    _places: Places
    _next_places: list[Places]
    _totals: Totals
    _terms: Terms

    @property
    def cheapest(self) -> float:
        """The first order of the cheapest schedule."""
        return float(
            self.first_orders[np.where(self.is_within_horizon, self.costs, np.inf).argmin()]
        )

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
            before = min(totals.by_month[month][place], totals.most_usable[month])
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

    A forecast may bring purchases forward only as far as the horizon, but a lot may have to last
    longer, to reach a minimum or to spread a charge. So of the orders that cover the horizon, none
    may be larger than the one that would be cheapest if the price never changed.

    `model` must have such a constant price. Its schedules are `at_constant_price`, and `at` gives
    those at other prices.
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
        kept = map(np.minimum, totals.by_month[:-1], totals.most_usable)
        self._totals_before = [np.zeros(1), *kept]
        self._moves = [self._moves_into(month) for month in range(self.months)]
        # Where demand ends within the horizon, no order can buy beyond it.
        self._limited_months = self.months if model.closing_price else deliverable - 1 - horizon
        # By month, for each earlier total, the place of the first total that buys too far ahead.
        self._too_far: dict[int, Places] = {}
        self._solved: dict[bytes, Schedules] = {}
        self.at_constant_price = self._solve(model, is_constant_price=True)

    def including(self, first_orders: Sequence[float]) -> "Planner":
        """Return a planner that finds the best later orders after each of these first ones."""
        distances = np.abs(np.subtract.outer(first_orders, self._totals.carried_on))
        if (distances <= self._totals.noise).any(axis=1).all():
            return self
        return Planner(self.model, self._horizon, self.months, first_orders)

    def at(self, model: CostModel) -> Schedules:
        """Return the cheapest schedules under the same position and terms, at other prices."""
        key = model.prices.tobytes() + model.holding.tobytes()
        if key not in self._solved:
            self._solved[key] = self._solve(model, is_constant_price=False)
        return self._solved[key]

    def _moves_into(self, month: int) -> tuple[Places, Places, Places]:
        """Return the range of this month's totals that an order can reach from each earlier one.

        Its starts and ends have a row for no order, and one for each tier of the price. The third
        array has the place from which the totals cover the horizon.
        """
        totals, before = self._totals, self._totals_before[month]
        keys, place = (
            totals.sort_keys(before),
            totals.sort_keys(totals.by_month[month]).searchsorted,
        )
        noise = 2 * totals.noise
        starts = place(keys + self._smallest - noise)
        ends = place(keys + self._largest + noise, "right")
        return starts, ends, place(keys + totals.covering_horizon[month] - before - noise)

    def _best_moves(
        self, month: int, price: float, later_costs: Array, starts: Places, ends: Places
    ) -> tuple[Array, Places]:
        """Return the least cost from each earlier total on, and the total that it moves to.

        `starts` may have a further first axis, to search several sets of ranges at once.
        """
        totals, rates = self._totals.by_month[month], price * self._factors
        # Complex numbers are ordered by their real part first, so the least carries its place.
        options = later_costs + rates * totals + 1j * np.arange(len(totals))
        rows = len(totals) * np.arange(len(rates))[:, None]
        least = _range_minima(options.ravel(), starts + rows, ends + rows)
        best = (least + (self._charges - rates * self._totals_before[month])).min(axis=-2)
        return best.real, best.imag.astype(np.intp)

    def _solve(self, model: CostModel, is_constant_price: bool) -> Schedules:
        """Work back from the last month. At the constant price, also set `_too_far`."""
        totals, lead, last = self._totals, model.terms.lead_time, self.months - 1
        ties = _TIE * model.prices[0] * np.linspace(2, 1, self.months)
        holding = model.holding[lead : lead + self.months] + ties
        kept = np.minimum(totals.by_month[last], totals.most_usable[last])
        costs, next_places = (holding[last] - model.leftover_price) * kept, []
        for month in range(last, -1, -1):
            later_costs, (starts, ends, covering) = costs, self._moves[month]
            if is_constant_price:
                # Seek the best of all orders, and the best of those that cover the horizon.
                both = np.array([starts, np.maximum(starts, covering)])
                (least, least_covering), (places, places_covering) = self._best_moves(
                    month, model.prices[month], costs, both, ends
                )
                if month < self._limited_months:
                    self._too_far[month] = np.where(
                        np.isfinite(least_covering), places_covering + 1, ends.max(0)
                    )
            else:
                ends = np.minimum(ends, self._too_far.get(month, ends))
                least, places = self._best_moves(month, model.prices[month], costs, starts, ends)
            if month:
                costs = least + holding[month - 1] * self._totals_before[month]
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
        is_within_horizon = places < self._too_far.get(0, ends.max())
        return Schedules(
            orders, costs, is_within_horizon, places, next_places, self._totals, model.terms
        )


def foreseen_lots(model: CostModel, others: list[Array]) -> Array:
    """Return the cheapest schedule found at the true prices, or of the `others` if cheaper."""
    months, lead = len(model.position.demands), model.terms.lead_time
    orders, start = np.zeros(months), 0
    while start < months - lead:
        span = slice(start, start + lead + _MONTHS_PLANNED)
        position, prices = model.position_in(span, orders), model.prices[span]
        stretch = CostModel(position, model.terms, prices, model.holding[span], float(prices[-1]))
        level = float(prices.mean())
        constant = replace(stretch, prices=np.full(len(prices), level), closing_price=level)
        schedules = Planner(constant, model.terms.horizon).at(stretch)
        if not len(schedules.first_orders):
            break  # After the earlier stretches the terms cannot be met; the others meet them.
        planned = schedules.starting_with(schedules.cheapest)
        kept = planned[:_MONTHS_KEPT] if span.stop < months else planned
        orders[start : start + len(kept)] = kept
        start += len(kept)
    return min([orders, *others] if model.allows(orders) else others, key=model.total)


class Choice(NamedTuple):
    """The orders from `order` to `order + width`, over which cash and expected cost are linear.

    `step` is the multiple that they come in, or 0. `cost` is the whole schedule's, less a constant.
    """

    order: float
    cash: float
    cost: float
    width: float = 0.0
    step: float = 0.0
    cash_per_unit: float = 0.0
    cost_per_unit: float = 0.0

    def at(self, order: float) -> "Choice":
        """Return one order on this line."""
        added = order - self.order
        cash, cost = self.cash + self.cash_per_unit * added, self.cost + self.cost_per_unit * added
        return Choice(order, cash, cost)

    def passes_through(self, other: "Choice") -> bool:
        """Say whether another choice starts on this line."""
        point, rounding = self.at(other.order), 1e-8 * other.cash
        return abs(point.cash - other.cash) <= rounding and abs(point.cost - other.cost) <= rounding


def choices_up_to(order: float, planner: Planner, model: CostModel) -> list[Choice]:
    """Return every allowed order that takes no more cash than `order`, costed on `model`."""
    schedules, step = planner.at(model), float(model.terms.order_multiple)
    firsts, most_cash = schedules.first_orders, model.cash_for(np.array([order]))[0]
    is_affordable = model.cash_for(firsts) <= most_cash * (1 + 1e-9)
    # Between two neighbours among these orders, cash and cost are linear in the order.
    breakpoints = firsts[is_affordable & (schedules.is_within_horizon | (firsts <= order))].tolist()
    ranges = [(low, high) for low, high in pairwise(breakpoints) if high - low > 1.5 * step]
    if not model.terms.has_lots:
        return [_point(breakpoints[0], schedules, model)] + [
            _line(low, high, (low, high), schedules, model) for low, high in ranges
        ]
    # With lots the cost can jump at a breakpoint, so each range is measured inside its ends.
    inner = [_inner_orders(low, high, step) for low, high in ranges]
    schedules = planner.including([*breakpoints, *np.ravel(inner)]).at(model)
    choices = [_point(point, schedules, model) for point in breakpoints]
    for (low, high), samples in zip(ranges, inner, strict=True):
        if all(schedules.allows(sample) for sample in samples):
            choices.append(_line(low + step, high - step, samples, schedules, model))
    return _joined(choices, step, model.position.noise)


def _joined(choices: list[Choice], step: float, noise: float) -> list[Choice]:
    """Make one choice of the neighbours that lie on one line."""
    first, *others = sorted(choices, key=lambda choice: (choice.order, choice.width))
    joined = [first]
    for choice in others:
        start, end = joined[-1], choice.at(choice.order + choice.width)
        last = start.at(start.order + start.width)
        if choice.order - last.order <= step + noise and end.order - start.order > noise:
            line = _through(start, end, start.order, end.order, step)
            if all(line.passes_through(point) for point in (last, choice)):
                joined[-1] = line
                continue
        joined.append(choice)
    return joined


def _inner_orders(low: float, high: float, step: float) -> tuple[float, float]:
    """Return two allowed orders that lie inside a range, away from its ends."""
    margin = step or (high - low) / 3
    return low + margin, high - margin


def _point(order: float, schedules: Schedules, model: CostModel) -> Choice:
    return Choice(order, float(model.cash_for(np.array([order]))[0]), schedules.cost_of(order))


def _line(
    low: float, high: float, samples: tuple[float, float], schedules: Schedules, model: CostModel
) -> Choice:
    """Return the orders from `low` to `high`, with the slopes that two `samples` show."""
    first, second = (_point(sample, schedules, model) for sample in samples)
    if second.order - first.order <= model.position.noise:
        return first
    return _through(first, second, low, high, float(model.terms.order_multiple))


def _through(first: Choice, second: Choice, low: float, high: float, step: float) -> Choice:
    """Return the part from `low` to `high` of the line through two orders."""
    distance = second.order - first.order
    slopes = (second.cash - first.cash) / distance, (second.cost - first.cost) / distance
    start = Choice(first.order, first.cash, first.cost, 0.0, step, *slopes).at(low)
    return Choice(low, start.cash, start.cost, high - low, step, *slopes)
