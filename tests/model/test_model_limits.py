"""The revised policy at k = 0 and as k grows, on arbitrary prices, forecasts and demands."""

import numpy as np
import pandas as pd
import pytest

from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.policies import simulate, simulate_literally
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.solutions import solve_windows
from forwardbuy.replication.experiment.window import Experiment

MONTHS, HOLDING, BOTH = 12, 0.25, ("original", "revised")


def arbitrary_case(seed):
    """Forecasts that owe nothing to the coming prices, and demands that may be zero."""
    random, horizon = np.random.default_rng(seed), 2 + seed % 5
    prices = random.uniform(20, 60, MONTHS)
    means = prices[:, None] + random.normal(1, 2, (MONTHS, horizon)).cumsum(axis=1)
    roots = random.normal(size=(MONTHS, horizon, horizon))
    covariances = roots @ roots.transpose(0, 2, 1) + np.eye(horizon)
    demands = random.uniform(1, 200, (MONTHS, 3)) * (random.random((MONTHS, 3)) > 0.1)
    months = pd.period_range("2000-01", periods=MONTHS, freq="M")
    return Outlook(months, prices, means, covariances), demands


def runs(outlook, demands, *weights):
    solved = solve_windows({"w": outlook}, HOLDING, "backward")
    policies = Experiment.from_solutions(solved, "w", RiskWeights(weights, {}, 100)).policies
    return {(policy.policy, policy.risk_weight): simulate(policy, demands) for policy in policies}


def stocks_through(last_months, demands):
    return np.array([demands[i + 1 : last + 1].sum(axis=0) for i, last in enumerate(last_months)])


def risk_neutral_stocks(outlook, demands):
    """Month j is bought once some month's price, with holding, beats every forecast up to j."""
    reaches = []
    for month, (price, means) in enumerate(zip(outlook.prices, outlook.means, strict=True)):
        is_cheapest = price + HOLDING * np.arange(1, len(means) + 1) <= means
        reaches.append(month + is_cheapest.cumprod().sum())
    return stocks_through(np.maximum.accumulate(reaches), demands)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("has_ties", [False, True])
def test_at_zero_both_policies_cover_the_same_run_of_months(seed, has_ties):
    outlook, demands = arbitrary_case(seed)
    if has_ties:  # Whole prices make some gains exactly 0; Σ is singular too.
        rounded = outlook.prices.round(), (4 * outlook.means).round() / 4
        outlook = Outlook(outlook.months, *rounded, np.ones_like(outlook.covariances))
    simulated, expected = runs(outlook, demands, 0), risk_neutral_stocks(outlook, demands)
    assert expected.any()
    for policy in BOTH:
        assert simulated[policy, 0].stocks == pytest.approx(expected, abs=1e-9)
    assert simulated["revised", 0].orders == pytest.approx(
        simulated["original", 0].orders, abs=1e-9
    )


def test_between_the_limits_the_policies_differ():
    simulated = runs(*arbitrary_case(4), 50)
    assert np.abs(simulated["revised", 50].orders - simulated["original", 50].orders).max() > 1


@pytest.mark.parametrize("seed", range(10))
def test_as_k_grows_the_stock_rises_to_the_next_months_demand(seed):
    outlook, demands = arbitrary_case(seed)
    weights = 1e2, 1e5, 1e8, 1e11
    simulated = runs(outlook, demands, *weights)
    full = stocks_through(np.arange(MONTHS) + outlook.horizon, demands)
    shortfalls = np.array([full - simulated["revised", k].stocks for k in weights])
    assert shortfalls.min() > -1e-9 and np.diff(shortfalls, axis=0).max() < 1e-9
    assert shortfalls[0].max() > 1 and shortfalls[-1].max() < 1e-4
    assert simulated["original", 1e11].stocks == pytest.approx(full, abs=1e-4)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("policy", BOTH)
def test_the_printed_programs_reach_both_limits(seed, policy):
    outlook, demands = arbitrary_case(seed)
    path = demands[:, :1]
    full = stocks_through(np.arange(MONTHS) + outlook.horizon, path)
    for aversion, expected, error in (
        (0, risk_neutral_stocks(outlook, path), 1e-6),
        (100, full, 0.1),
    ):
        run = simulate_literally(policy, outlook, HOLDING, aversion, path)
        assert run.stocks == pytest.approx(expected, abs=error)
