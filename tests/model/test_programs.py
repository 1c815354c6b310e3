"""The one-QP orders against the paper's programs as printed, on seeded random states."""

from itertools import combinations

import numpy as np
import pytest

from forwardbuy.model.forecasts import Forecast
from forwardbuy.model.policies import cover, order_up_to, original_order, revised_order
from forwardbuy.model.programs import (
    Objective,
    allowances,
    solve_im,
    solve_om,
    solve_rm,
    solve_sm_month,
    waiting_gains,
    waiting_indices,
)

AVERSIONS = [0, 1e-8, 1e-6, 1e-4, 5e-4, 1e-2, 0.1]
COVARIANCES = ["full", "correlated", "singular", "zero"]
STATES = 12
UNITS = 1e-5  # of demands near 100


def waiting_index(gains, covariance):
    return waiting_indices(gains, covariance)[-1]


def states(aversion, kind):
    random = np.random.default_rng([AVERSIONS.index(aversion), COVARIANCES.index(kind)])
    for _ in range(STATES):
        leads, price = random.integers(1, 7), 10 ** random.uniform(0, 3.5)
        factors = {
            "full": random.normal(size=(leads, leads + 2)),
            "correlated": np.tril(random.uniform(0.8, 1.3, (leads, leads))),
            "singular": random.normal(size=(leads, leads // 2)),
            "zero": np.zeros((leads, 1)),
        }[kind] * (0.06 * price)
        means = price * (1 + np.cumsum(random.normal(0.008, 0.02, leads)))
        objective = Objective(price, Forecast(means, factors @ factors.T), price / 120, aversion)
        demands = random.uniform(50, 150, leads + 1) * (random.random(leads + 1) > 0.1)
        demands[-1] += 1
        yield objective, demands, demands.sum() * random.random() * (random.random() > 0.2), random


def fast_cover(objective, demands):
    gains = waiting_gains(objective.price, objective.forecast.mean, objective.holding_cost)
    indices = waiting_indices(gains, objective.forecast.covariance)
    return cover(demands[1:], allowances(indices, objective.risk_aversion))


def month_plans(objective, demands):
    return [solve_sm_month(objective, lead, demands[lead]) for lead in range(1, len(demands))]


@pytest.mark.parametrize("kind", COVARIANCES)
@pytest.mark.parametrize("aversion", AVERSIONS)
class TestAgainstPrintedPrograms:
    def test_revised_order_is_that_of_figure_3_om_and_rm(self, aversion, kind):
        for objective, demands, stock, _ in states(aversion, kind):
            order = order_up_to(stock, demands[0], fast_cover(objective, demands)) - stock
            reduced = solve_rm(objective, demands, stock)
            this_month = demands[0] - (stock - reduced.allocated.sum())
            assert [
                revised_order(objective, demands, stock),
                solve_om(objective, demands, stock).bought.sum(),
                this_month + reduced.bought.sum(),
            ] == pytest.approx([order] * 3, abs=UNITS)

    def test_original_order_is_that_of_figure_1_and_im(self, aversion, kind):
        for objective, demands, _, random in states(aversion, kind):
            earmarked = demands * np.clip(random.uniform(-0.5, 1.5, len(demands)), 0, 1)
            held = np.maximum(earmarked[1:], fast_cover(objective, demands))
            order = order_up_to(earmarked.sum(), demands[0], held) - earmarked.sum()
            whole = solve_im(objective, demands, earmarked).bought.sum()
            by_month = original_order(objective, demands, earmarked)
            assert [whole, by_month] == pytest.approx([order] * 2, abs=UNITS)
            assert earmarked[1:] == pytest.approx(held, abs=UNITS)

    def test_lemma_1_a_relaxed_optimum_within_the_bounds_solves_rm(self, aversion, kind):
        for objective, demands, _, random in states(aversion, kind):
            plans = month_plans(objective, demands)
            stock = sum(plan.allocated[0] for plan in plans) + random.random() * demands[0]
            relaxed = sum(plan.objective for plan in plans)
            assert solve_rm(objective, demands, stock).objective == pytest.approx(relaxed, rel=1e-9)

    def test_lemma_2_some_relaxed_optimum_uses_no_more_than_the_stock(self, aversion, kind):
        for objective, demands, stock, _ in states(aversion, kind):
            relaxed = sum(plan.objective for plan in month_plans(objective, demands))
            demands[0] = stock  # which leaves RM(i) with the upper bound alone
            plan = solve_rm(objective, demands, stock)
            assert plan.allocated.sum() <= stock + UNITS
            assert plan.objective == pytest.approx(relaxed, rel=1e-9)

    def test_theorems_3_and_4(self, aversion, kind):
        for objective, demands, _, random in states(aversion, kind):
            reserve = sum(p.bought[0] + p.allocated[0] for p in month_plans(objective, demands))
            needed = demands[0] + reserve
            short, ample = needed * random.random(), random.uniform(needed, demands.sum() + UNITS)
            orders = [solve_om(objective, demands, stock).bought.sum() for stock in (short, ample)]
            assert orders == pytest.approx([needed - short, 0], abs=UNITS)


def enumerated_index(gains, covariance):
    """Try every support: an answer that shares no code with the solver."""
    best = (0.0, 0.0)
    for size in range(1, len(gains) + 1):
        for support in map(list, combinations(range(len(gains)), size)):
            point = np.linalg.solve(2 * covariance[np.ix_(support, support)], gains[support])
            if (point > 0).all():
                best = min(best, (-gains[support] @ point / 2, point.sum()))
    return best[1]


@pytest.mark.parametrize("kind", ["full", "correlated"])
def test_waiting_index_equals_enumeration(kind):
    for aversion in AVERSIONS:
        for objective, *_ in states(aversion, kind):
            gains = waiting_gains(objective.price, objective.forecast.mean, objective.holding_cost)
            covariance = objective.forecast.covariance
            expected = enumerated_index(gains, covariance)
            assert waiting_index(gains, covariance) == pytest.approx(expected, rel=1e-9, abs=0)


def test_waiting_index_at_its_edges():
    assert waiting_index(np.array([-1.0, 0.0]), np.eye(2)) == 0
    assert waiting_index(np.array([1.0, 1.0]), np.array([[1.0, -1], [-1, 1]])) == np.inf
    assert waiting_index(np.array([1.0, 3.0]), np.ones((2, 2))) == pytest.approx(1.5)
    for gain in (1e-6, 1e-10, 1e-14):
        assert waiting_index(np.array([gain, -50.0]), np.eye(2)) / gain == pytest.approx(0.5)
