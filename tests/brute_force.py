"""Small purchasing problems, and the cost of every schedule, without the library's cost model."""

import itertools

import numpy as np

from forwardbuy import Terms


def batch_by_batch(schedules, case):
    """Cost schedules by following each delivery until it is used or too old; inf if not allowed."""
    terms, demands, on_hand, due, prices = case
    months, lead, life = len(demands), terms.lead_time, terms.shelf_life or 99
    schedules = np.vstack([0 * schedules[:1], schedules])  # The first row orders nothing.
    batches = np.tile(due.astype(float), (len(schedules), 1))
    batches[:, lead:] += schedules
    batches[:, 0] += on_hand
    arrived, used = batches.copy(), np.zeros((len(schedules), months, months))
    short = np.zeros((len(schedules), months))
    for month in range(months):
        short[:, month] = demands[month]
        for batch in range(max(month - life + 1, 0), month + 1):
            used[:, batch, month] = np.minimum(batches[:, batch], short[:, month])
            batches[:, batch] -= used[:, batch, month]
            short[:, month] -= used[:, batch, month]
    # With a shelf life, what is never used is written off when it comes.
    kept = used.sum(axis=2) if terms.shelf_life else arrived
    stocks = kept.cumsum(axis=1) - used.sum(axis=1).cumsum(axis=1)
    usable = np.array([demands[m + 1 : m + life].sum() for m in range(months)])
    floor = np.minimum(terms.safety_stock, usable if terms.shelf_life else np.inf)
    idle = stocks[0] if terms.shelf_life else on_hand + np.cumsum(due - demands)
    fits = (stocks >= floor - 1e-9) & (stocks <= np.maximum(terms.room, idle) + 1e-9)
    is_allowed = fits[:, lead:].all(axis=1) & (short.sum(axis=1) < 1e-9)
    factors = np.ones(schedules.shape)
    for quantity, change in sorted((terms.price_breaks or {}).items()):
        factors[schedules >= quantity] = 1 + change
    costs = (schedules * factors) @ prices + terms.order_cost * (schedules > 0).sum(axis=1)
    return np.where(is_allowed, costs + terms.holding_cost * stocks.sum(axis=1), np.inf)[1:]


def whole_case(seed):
    draw = np.random.default_rng(seed)
    lead, smallest = int(draw.integers(2)), int(draw.choice([0, 0, 3, 5]))
    life = draw.choice([None, None, 1, 2, 3])
    breaks = [None, {4: -0.1}, {5: -0.05, 9: -0.3}][draw.integers(3)]
    terms = Terms(
        holding_cost=draw.uniform(0, 3),
        lead_time=lead,
        minimum_order=smallest,
        order_multiple=int(draw.choice([0, 0, 2, 3])),
        maximum_order=draw.choice([None, smallest + 3, 10]),
        storage_limit=draw.choice([None, None, 4, 7]),
        safety_stock=0 if life == 1 else int(draw.choice([0, 0, 2])),
        order_cost=draw.choice([0, 10, 60]),
        price_breaks=breaks,
        shelf_life=life,
    )
    demands = draw.integers(0, 5, lead + 4).astype(float)
    due = draw.integers(0, 5, lead + 4) * (draw.random(lead + 4) < 0.25)
    on_hand = float(draw.integers(4 * lead, 8))
    return terms, demands, on_hand, due, 48 * np.exp(draw.normal(0, 0.1, 4))


def every_schedule(terms):
    sizes = range(max(terms.minimum_order, 1), (terms.maximum_order or 18) + 1)
    sizes = [size for size in sizes if size % (terms.order_multiple or 1) == 0]
    return np.array(list(itertools.product([0, *sizes], repeat=4)), float)
