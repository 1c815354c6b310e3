"""The orders of a buyer with lots who knows every price."""

from dataclasses import replace

import numpy as np

from forwardbuy.buying.deciding.model import CostModel
from forwardbuy.buying.deciding.planner import Planner
from forwardbuy.model.arrays import Array

# The totals to try grow with the square of the months planned, so a long span goes in stretches.
_PLANNED, _KEPT = 48, 24


def foreseen_lots(model: CostModel, others: list[Array]) -> Array:
    """Return the cheapest schedule found at the true prices. None of the `others` is cheaper."""
    months, lead = len(model.position.demands), model.terms.lead_time
    orders, start = np.zeros(months), 0
    while start < months - lead:
        span = slice(start, start + lead + _PLANNED)
        position, prices = model.position_in(span, orders), model.prices[span]
        stretch = CostModel(position, model.terms, prices, model.holding[span], float(prices[-1]))
        level = float(prices.mean())
        steady = replace(stretch, prices=np.full(len(prices), level), closing_price=level)
        schedules = Planner(steady, model.terms.horizon).at(stretch)
        if not len(schedules.first_orders):
            break  # An earlier stretch led to a dead end, which the others avoided.
        planned = schedules.starting_with(schedules.cheapest)
        kept = planned[:_KEPT] if span.stop < months else planned
        orders[start : start + len(kept)] = kept
        start += len(kept)
    return min([orders, *others] if model.allows(orders) else others, key=model.total)
