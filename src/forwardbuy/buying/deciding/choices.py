"""The smaller orders that a buyer short of cash could place, and what each would cost."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from forwardbuy.buying.deciding.model import CostModel
from forwardbuy.buying.deciding.planner import Planner, Schedules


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
    corners = firsts[is_affordable & (schedules.is_in_reach | (firsts <= order))].tolist()
    stretches = [(low, high) for low, high in pairwise(corners) if high - low > 1.5 * step]
    if not model.terms.has_lots:
        return [_point(corners[0], schedules, model)] + [
            _line(low, high, (low, high), schedules, model) for low, high in stretches
        ]
    # With lots the cost can jump at a corner, so each stretch is measured inside its ends.
    inner = [_inner_orders(low, high, step) for low, high in stretches]
    if inner:
        schedules = planner.including([*corners, *np.ravel(inner)]).at(model)
    choices = [_point(corner, schedules, model) for corner in corners]
    for (low, high), samples in zip(stretches, inner, strict=True):
        if all(schedules.allows(sample) for sample in samples):
            choices.append(_line(low + step, high - step, samples, schedules, model))
    return _joined(choices, step, model.position.noise)


def _joined(choices: list[Choice], step: float, noise: float) -> list[Choice]:
    """Make one stretch of the neighbours that lie on one line."""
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
    margin = step or (high - low) / 3
    return low + margin, high - margin


def _point(order: float, schedules: Schedules, model: CostModel) -> Choice:
    return Choice(order, float(model.cash_for(np.array([order]))[0]), schedules.cost_of(order))


def _line(
    low: float, high: float, samples: tuple[float, float], schedules: Schedules, model: CostModel
) -> Choice:
    first, second = (_point(sample, schedules, model) for sample in samples)
    if second.order - first.order <= model.position.noise:
        return first
    return _through(first, second, low, high, float(model.terms.order_multiple))


def _through(first: Choice, second: Choice, low: float, high: float, step: float) -> Choice:
    """Return the stretch from `low` to `high` of the line through two orders."""
    distance = second.order - first.order
    slopes = (second.cash - first.cash) / distance, (second.cost - first.cost) / distance
    start = Choice(first.order, first.cash, first.cost, 0.0, step, *slopes).at(low)
    return Choice(low, start.cash, start.cost, high - low, step, *slopes)
