import numpy as np
import pandas as pd
import pytest

from forwardbuy.model.forecasts import Autoregression, real_time_outlook
from forwardbuy.model.policies import Allowances, simulate
from forwardbuy.replication.config.settings import Demand
from forwardbuy.replication.experiment.demand import demand_array, demand_table, draw_demands
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.solutions import solve_windows
from forwardbuy.replication.experiment.window import Experiment, literal_part

DEMAND, WEIGHTS = Demand(low=50, high=150), RiskWeights([0, 1e-4, 5, 1000], {}, 100)


def random_experiment(seed, months=24):
    walk = np.random.default_rng(seed).normal(0.01, 0.07 if seed else 0, 60 + months)
    prices = pd.Series(
        40 * np.exp(walk.cumsum()), pd.period_range("2000-01", periods=len(walk), freq="M")
    )
    outlook = real_time_outlook(prices, prices.index[60:], Autoregression(), 6)
    solved = solve_windows({"w": outlook}, 0.4, "backward")
    return outlook, Experiment.from_solutions(solved, "w", WEIGHTS)


@pytest.mark.parametrize("seed", range(6))
def test_stock_is_never_negative_and_purchases_equal_demand(seed):
    demands = draw_demands(seed, "test", 24, range(20), DEMAND)
    for policy in random_experiment(seed)[1].policies:
        orders, stocks = simulate(policy, demands)
        assert orders.min() >= 0 and stocks.min() >= 0
        assert orders.sum(0) == pytest.approx(demands.sum(0))
        assert stocks == pytest.approx((orders - demands).cumsum(0), abs=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_literal_engine_places_the_same_orders(seed):
    outlook, experiment = random_experiment(seed, 14)
    demands = draw_demands(seed, "a", 14, range(1), DEMAND)
    for weight in WEIGHTS.grid:
        differences = literal_part(experiment, outlook, demands, WEIGHTS, weight, 1)["differences"]
        assert len(differences) == 4 and differences["order_difference"].max() < 1e-5


def test_only_pooled_stock_is_reallocated():
    """Worked by hand: month 0 buys half of each later demand, and month 1 wants no cover."""
    allowances = np.array([[5.0, 5.0], [np.inf, np.inf], [np.inf, np.inf]])
    demands = np.full((3, 1), 10.0)
    pooled = simulate(Allowances("revised", allowances), demands)
    earmarked = simulate(Allowances("original", allowances, earmarks=True), demands)
    assert pooled.orders.ravel().tolist() == [20, 0, 10]
    assert earmarked.orders.ravel().tolist() == [20, 5, 5]
    assert np.ravel(pooled.costs(np.array([1.0, 9.0, 2.0]), 0.5)).tolist() == [40, 5]


def test_ledger_adds_up_to_the_costs():
    experiment, demands = random_experiment(1)[1], draw_demands(1, "a", 24, range(2), DEMAND)
    keys = ["policy", "risk_weight", "replicate"]
    sums = experiment.ledger(demands, 2).groupby(keys, dropna=False, sort=False)["total_cost"].sum()
    assert sums.to_numpy() == pytest.approx(experiment.costs(demands)["total_cost"].to_numpy())


def test_demands_depend_on_seed_stream_and_replicate_alone():
    whole = draw_demands(7, "wti/tuning", 12, range(500), DEMAND)
    assert np.array_equal(whole[:, 30:40], draw_demands(7, "wti/tuning", 12, range(30, 40), DEMAND))
    assert not np.isin(draw_demands(7, "wti/evaluation", 12, range(500), DEMAND), whole).any()
    assert whole.min() >= 50 and whole.max() <= 150 and whole.mean() == pytest.approx(100, abs=1.5)
    months = pd.period_range("2000-01", periods=12, freq="M")
    assert np.array_equal(
        demand_array(demand_table(whole, months).sample(frac=1, random_state=0)), whole
    )
