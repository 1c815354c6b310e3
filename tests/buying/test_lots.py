"""Lots with every limit combined, against brute force and against HiGHS."""

import itertools
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from forwardbuy import ForwardbuyError, Terms, backtest, example_prices, plan

PRICES = example_prices()
TODAY = {"month": "2009-03"}


def whole_case(seed):
    """A case in whole units, small enough to try every sequence of orders."""
    draw = np.random.default_rng(seed)
    lead, smallest = int(draw.integers(2)), int(draw.choice([0, 3, 5, 8]))
    terms = Terms(
        holding_cost=draw.uniform(0, 1.5),
        lead_time=lead,
        minimum_order=smallest,
        order_multiple=int(draw.choice([0, 0, 2, 3])),
        maximum_order=draw.choice([None, smallest + 3, 12]),
        storage_limit=draw.choice([None, 4, 6, 9]),
        safety_stock=int(draw.choice([0, 0, 2])),
    )
    demands = draw.integers(0, 5, lead + 4).astype(float)
    due = draw.integers(0, 4, lead + 4) * (draw.random(lead + 4) < 0.25)
    return (
        terms,
        demands,
        float(draw.integers(4 * lead, 5)),
        due,
        48 * np.exp(draw.normal(0, 0.1, 4)),
    )


def test_the_first_order_is_the_best_of_every_sequence():
    refusals = 0
    for seed in range(150):
        terms, demands, stock, due, prices = whole_case(seed)
        sizes = [
            size
            for size in range(max(terms.minimum_order, 1), (terms.maximum_order or 20) + 1)
            if size % (terms.order_multiple or 1) == 0
        ]
        orders = np.array(list(itertools.product([0, *sizes], repeat=4)))
        without = (stock + np.cumsum(due - demands))[terms.lead_time :]
        stocks = without + orders.cumsum(axis=1)
        fits = (stocks >= terms.safety_stock) & (stocks <= np.maximum(terms.room, without))
        costs = np.where(
            fits.all(axis=1), orders @ prices + terms.holding_cost * stocks.sum(axis=1), np.inf
        )
        options = {"quote": prices[0], "forecast": prices[1:], "open_orders": due, "terms": terms}
        if np.isinf(costs.min()):
            refusals += 1
            with pytest.raises(ForwardbuyError, match=r"2009-0\d (cannot be met|do not fit)"):
                plan(PRICES[:"2009-03"][-3:], demands, stock, **TODAY, **options)
            continue
        found = plan(PRICES[:"2009-03"][-3:], demands, stock, **TODAY, **options)
        assert costs[orders[:, 0] == found.order].min() == pytest.approx(costs.min()), seed
        assert found.needed == orders[np.isfinite(costs), 0].min(), seed
    assert 5 < refusals < 60


def least_cost(prices, holding, demands, terms, first=None):
    count, running = len(prices), np.tri(len(prices))
    upper, lower = (
        np.full(count, terms.maximum_order or 5000.0),
        np.full(count, terms.minimum_order),
    )
    used = np.cumsum(demands)
    rows = [
        LinearConstraint(
            np.hstack([running, 0 * running]), used + terms.safety_stock, used + terms.room
        ),
        LinearConstraint(np.hstack([np.eye(count), -np.diag(lower)]), 0, np.inf),
        LinearConstraint(np.hstack([np.eye(count), -np.diag(upper)]), -np.inf, 0),
    ]
    if first is not None:
        rows.append(LinearConstraint(np.eye(2 * count)[0], first - 1e-6, first + 1e-6))
    weights = np.append(prices + holding @ running, np.zeros(count))
    is_whole = np.repeat([0, 1], count)
    bounds = Bounds(0, np.where(is_whole, 1, np.inf))
    return milp(
        weights, constraints=rows, integrality=is_whole, bounds=bounds, options={"mip_rel_gap": 0}
    ).fun


@pytest.mark.parametrize("seed", range(25))
def test_any_amounts_agree_with_highs(seed):
    draw = np.random.default_rng(seed)
    demands, prices = draw.uniform(20, 180, 7), 48 * np.exp(draw.normal(0, 0.06, 7).cumsum())
    smallest = draw.uniform(50, 300)
    terms = Terms(
        holding_cost=0.4,
        minimum_order=smallest,
        maximum_order=smallest + draw.uniform(170, 300),
        storage_limit=draw.uniform(330, 500),
        safety_stock=draw.uniform(0, 30),
    )
    order = plan(PRICES, demands, **TODAY, quote=prices[0], forecast=prices[1:], terms=terms).order
    case = prices, np.full(7, 0.4), demands, terms
    assert least_cost(*case, order) == pytest.approx(least_cost(*case), rel=1e-6)


def test_a_lot_that_outlasts_the_horizon_is_worth_what_it_saves():
    found = plan(PRICES, 100, 100, **TODAY, forecast=[60] * 6, terms=Terms(minimum_order=800))
    assert (found.order, found.needed) == (800, 0)
    assert found.costs["expected"]["saving"] == pytest.approx(800 * (60 - 47.94 - 47.94 / 120))
    assert (
        plan(PRICES, 100, 700, **TODAY, forecast=[60] * 6, terms=Terms(minimum_order=800)).order
        == 0
    )


def test_no_order_leads_into_a_dead_end():
    tight = Terms(storage_limit=100, minimum_order=200)
    assert plan(PRICES, [150, 100, 100], **TODAY, policy="no_forward", terms=tight).order == 250
    for horizon in (1, 6):
        terms = replace(tight, minimum_order=180, horizon=horizon)
        ledger = backtest(PRICES, start="2005-01", end="2005-12", terms=terms).ledger
        assert ledger["stock"].max() <= 100 and ledger.query("order > 0")["order"].min() >= 180


def test_a_peak_beyond_the_horizon_is_built_up_or_announced():
    terms = Terms(horizon=1, maximum_order=150)
    assert plan(PRICES, [100] * 8 + [530], **TODAY, policy="no_forward", terms=terms).order == 130
    found = plan(PRICES, [100] * 8 + [600], **TODAY, policy="no_forward", terms=terms)
    assert any("2009-11 cannot be met" in notice for notice in found.notices)


@pytest.mark.parametrize("seed", range(5))
def test_perfect_foresight_is_the_bound_and_every_limit_holds(seed):
    draw = np.random.default_rng(seed)
    terms = Terms(
        horizon=int(draw.integers(1, 7)),
        lead_time=int(draw.integers(3)),
        minimum_order=[800, 130, 0, 250, 170][seed],
        order_multiple=[0, 0, 70, 50, 0][seed],
        maximum_order=[None, 260, None, 400, None][seed],
        storage_limit=[None, 400, 300, None, 350][seed],
        safety_stock=20 * (seed % 2),
    )
    result = backtest(
        PRICES, draw.uniform(50, 150, 18), start="2008-01", end="2009-06", terms=terms
    )
    costs, placed = result.summary["cost"], result.ledger.query("order > 0")["order"]
    assert costs["perfect_foresight"] <= costs.min() + 1e-6 < costs["no_forward"]
    assert placed.between(terms.minimum_order, terms.maximum_order or np.inf).all()
    delivered = result.ledger[result.ledger["month"] >= pd.Period("2008-01") + terms.lead_time]
    assert delivered["stock"].between(terms.safety_stock - 1e-6, terms.room + 1e-6).all()


def test_slight_lots_change_nothing_at_any_risk():
    for month, policy in itertools.product(
        ("2008-03", "2009-03", "2013-05"), ("revised", "recommended")
    ):
        free = plan(PRICES, 100, 30, month=month, policy=policy).order
        slight = Terms(minimum_order=0.01, maximum_order=1e5)
        assert plan(
            PRICES, 100, 30, month=month, policy=policy, terms=slight
        ).order == pytest.approx(free)
        rounded = plan(
            PRICES, 100, 30, month=month, policy=policy, terms=Terms(order_multiple=0.01)
        )
        assert rounded.order == pytest.approx(free, abs=0.011)


def test_safety_stock_is_kept_on_top():
    usual = plan(PRICES, 100, 40, **TODAY)
    safe = plan(PRICES, 100, 40, **TODAY, terms=Terms(safety_stock=55))
    assert (safe.order, safe.needed) == (usual.order + 55, usual.needed + 55)
    assert safe.schedule["covered"].equals(usual.schedule["covered"])


@pytest.mark.parametrize(
    "terms",
    [
        {"maximum_order": 0},
        {"maximum_order": 50, "minimum_order": 60},
        {"maximum_order": 55, "minimum_order": 51, "order_multiple": 10},
        {"safety_stock": 9, "storage_limit": 8},
    ],
)
def test_limits_that_contradict_each_other(terms):
    with pytest.raises(ForwardbuyError, match=r"allows no order|above the storage limit"):
        Terms(**terms)
