import numpy as np
import pytest
from scipy import stats

from forwardbuy.model.policies import cover, critical_prices, order_up_to

NODES = stats.norm.ppf((np.arange(4000) + 0.5) / 4000)


def dynamic_program(price, stock, demands, means, deviations, holding_cost):
    """Equation (1) over whole-unit stocks: the cost of each possible stock after ordering."""
    levels = np.arange(demands.sum() + 1)

    def costs(prices, opening, month, later):
        closing = levels - demands[month]
        cost = np.outer(prices, levels - opening) + holding_cost * closing + later[closing.clip(0)]
        return np.where((levels >= opening) & (closing >= 0), cost, np.inf)

    later = np.zeros(len(levels))
    for month in range(len(demands) - 1, 0, -1):
        prices = means[month - 1] + deviations[month - 1] * NODES
        later = np.array([costs(prices, level, month, later).min(1).mean() for level in levels])
    return costs([price], stock, 0, later)[0]


@pytest.mark.parametrize("seed", range(25))
def test_rule_is_optimal_for_independent_prices(seed):
    random = np.random.default_rng(seed)
    leads = random.integers(1, 6)
    means, deviations = random.uniform(48, 56, leads), random.uniform(0, 4, leads)
    demands, price, stock = random.integers(1, 3, leads + 1), random.uniform(44, 52), seed % 3
    critical = critical_prices(means, np.diag(deviations**2), 0.5)
    held = cover(demands[1:], np.where(price <= critical, 0, np.inf))
    costs = dynamic_program(price, stock, demands, means, deviations, 0.5)
    assert costs[int(order_up_to(stock, demands[0], held))] == pytest.approx(costs.min(), abs=2e-3)


def test_certain_prices_give_the_cheapest_later_month():
    critical = critical_prices(np.array([12.0, 9.0, 20.0]), np.zeros((3, 3)), 1.0)
    assert critical.tolist() == [11, 7, 7]


def test_nestings_agree_for_identically_distributed_prices():
    arguments = np.full(5, 50.0), 9 * np.eye(5), 0.4
    assert critical_prices(*arguments, "forward") == pytest.approx(critical_prices(*arguments))
