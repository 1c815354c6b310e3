"""Charges, price breaks and shelf life with every limit, against every sequence of orders."""

import numpy as np
import pandas as pd
import pytest
from brute_force import batch_by_batch, every_schedule, whole_case

from forwardbuy import ForwardbuyError, Terms, backtest, example_prices, plan
from forwardbuy.buying.cost_model import CostModel, Position

PRICES = example_prices()
MAY = {"month": "2013-05"}


def steady_plan(demand, on_hand=0, price=10, **terms):
    history = pd.Series([float(price)], pd.PeriodIndex(["2013-05"], freq="M"))
    return plan(history, demand, on_hand, **MAY, forecast=[price] * 6, terms=Terms(**terms))


def test_the_order_its_saving_and_the_later_orders_are_those_of_brute_force():
    refusals = 0
    for seed in range(60):
        terms, demands, on_hand, due, prices = case = whole_case(seed)
        schedules = every_schedule(terms)
        costs = batch_by_batch(schedules, case)
        options = {"quote": prices[0], "forecast": prices[1:], "open_orders": due, "terms": terms}
        question = PRICES[:"2009-03"][-3:], demands, on_hand
        if np.isinf(costs.min()):
            refusals += 1
            with pytest.raises(ForwardbuyError, match="cannot be met"):
                plan(*question, month="2009-03", **options)
            continue
        result = plan(*question, month="2009-03", **options)
        planned = result.schedule["planned_order"].to_numpy()[None]
        assert planned[0, 0] == result.order, seed
        assert batch_by_batch(planned, case)[0] == pytest.approx(costs.min()), seed
        assert result.needed == schedules[np.isfinite(costs), 0].min(), seed
        steady = batch_by_batch(schedules, (*case[:4], np.full(4, PRICES["2009-03"])))
        is_baseline = schedules[:, 0] == result.baseline
        assert steady[is_baseline].min() == pytest.approx(steady.min()), seed
        saving = costs[is_baseline].min() - costs.min()
        assert result.costs["expected"]["saving"] == pytest.approx(saving, abs=1e-6), seed
    assert refusals > 0


def test_the_model_costs_and_allows_what_the_batches_do():
    for seed in range(40):
        terms, demands, on_hand, due, prices = case = whole_case(seed)
        schedules = np.random.default_rng(seed).permutation(every_schedule(terms))[:30]
        position = Position(pd.Period("2009-03"), on_hand, demands, due)
        holding = np.full(len(demands), terms.holding_cost)
        model = CostModel(position, terms, np.resize(prices, len(demands)), holding)
        for orders, cost in zip(schedules, batch_by_batch(schedules, case), strict=True):
            assert model.allows(orders) == np.isfinite(cost), seed
            assert np.isinf(cost) or model.total(orders) == pytest.approx(cost), seed


@pytest.mark.parametrize(
    ("terms", "order"),
    [({"minimum_order": 150}, 149), ({"maximum_order": 150}, 151), ({"order_multiple": 40}, 100)],
)
def test_the_model_refuses_a_size_that_is_not_allowed(terms, order):
    position = Position(pd.Period("2009-03"), 0.0, np.array([100.0]), np.zeros(1))
    assert CostModel(position, Terms(), np.ones(1), np.zeros(1)).allows(np.array([order]))
    assert not CostModel(position, Terms(**terms), np.ones(1), np.zeros(1)).allows(
        np.array([order])
    )


def test_wagner_and_whitins_textbook_case():
    result = steady_plan([90, 120, 80, 70], order_cost=500, holding_cost=2)
    assert (result.order, result.baseline, result.needed, result.cash) == (210, 210, 90, 2600)
    assert result.later_orders.rename(str).to_dict() == {"2013-07": 150}
    assert result.costs["expected"].tolist() == pytest.approx([4980, 4980, 0])


def test_a_steady_demand_gets_the_economic_order_quantity_beyond_the_horizon():
    assert steady_plan(100, order_cost=500, holding_cost=0.1).order == pytest.approx(1000, abs=100)


def test_a_minimum_covers_the_months_after_the_horizon_when_a_second_lot_would_be_wasted():
    result = plan(PRICES, [100] * 12, **MAY, terms=Terms(minimum_order=1000))
    assert (result.order, result.unused) == (1200, 0)


@pytest.mark.parametrize(
    "terms", [{}, {"minimum_order": 300}, {"order_cost": 200}, {"price_breaks": {300: -0.01}}]
)
def test_a_lot_is_no_way_to_bet_beyond_the_horizon(terms):
    assert plan(PRICES, 100, **MAY, quote=70, terms=Terms(**terms)).order == 700


def test_leftovers_are_shown_apart_and_batching_is_no_saving():
    result = steady_plan([100, 100], minimum_order=300)
    assert (result.order, result.unused, result.costs["expected"]["saving"]) == (300, 100, 0)
    assert any("100 is never used" in reason for reason in result.reasons)
    seven = plan(PRICES, [100] * 7, **MAY, terms=Terms(minimum_order=300))
    assert seven.unused == 0 and 0 <= seven.costs["expected"]["saving"] < 500


def test_at_no_risk_the_saving_is_never_negative():
    draw = np.random.default_rng(0)
    for _ in range(60):
        month, count = PRICES.index[draw.integers(100, 430)], int(draw.integers(1, 30))
        terms = Terms(minimum_order=draw.choice([0, 250, 730]), order_cost=draw.choice([0, 0, 300]))
        demand = 100 if count > 20 else draw.uniform(20, 180, count)
        result = plan(PRICES, demand, draw.uniform(0, 200), month=month, terms=terms)
        assert result.costs["expected"]["saving"] >= 0, (month, terms)


def test_today_is_not_credited_with_a_rise_that_next_months_order_would_beat():
    result = plan(PRICES, 100, **MAY, quote=93.5, price_changes={"2013-07": 0.15})
    gain_on_next_month = result.schedule["gain"].iloc[1]
    assert result.costs["expected"]["saving"] == pytest.approx(600 * gain_on_next_month)


def test_a_break_is_in_the_price_and_a_shelf_life_caps_a_bargain():
    result = plan(PRICES, 100, **MAY, quote=90, terms=Terms(price_breaks={500: -0.02}))
    assert result.order >= 500 and result.price == pytest.approx(88.2)
    assert plan(PRICES, 100, 40, **MAY, quote=70, terms=Terms(shelf_life=3)).order == 260
    assert any("200 will spoil" in text for text in steady_plan(100, 500, shelf_life=3).notices)


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"price_breaks": {500: 0.02}}, "A break is a discount"),
        ({"price_breaks": {500: -2}}, "A break is a discount"),
        ({"price_breaks": {500: -0.02, 900: -0.01}}, "whole discount"),
        ({"price_breaks": [500]}, "by quantity"),
        ({"shelf_life": 2.5}, "Round it down to 2"),
        ({"shelf_life": 1, "safety_stock": 5}, "no safety stock"),
        ({"lead_time": 1.5}, "Round it up to 2"),
        ({"order_cost": -1}, "zero or more"),
    ],
)
def test_terms_that_cannot_be(terms, message):
    with pytest.raises(ForwardbuyError, match=message):
        Terms(**terms)


@pytest.mark.parametrize("life", [None, 4])
def test_a_backtest_pays_what_its_orders_cost_and_foresight_is_the_bound(life):
    terms = Terms(order_cost=300, price_breaks={450: -0.03}, shelf_life=life, lead_time=1)
    demands = np.random.default_rng(1).uniform(50, 150, 54)
    result = backtest(PRICES, demands, start="2006-01", terms=terms)
    for _, rows in result.ledger.groupby("policy"):
        goods = rows["order"] * rows["price"] * np.where(rows["order"] >= 450, 0.97, 1)
        paid = goods.sum() + 300 * (rows["order"] > 0).sum() + rows["stock"] @ rows["price"] / 120
        left = 0.97 * rows["price"].iloc[-1] * rows["stock"].iloc[-1]
        assert rows["cost"].sum() == pytest.approx(paid - left)
        assert rows["delivery"].sum() - rows["spoiled"].sum() >= demands.sum() - 1e-6
    assert result.summary["cost"].idxmin() == "perfect_foresight"


def test_a_quote_leaves_the_baseline_at_the_markets_price():
    history = pd.Series([120.0], pd.PeriodIndex(["2013-05"], freq="M"))
    result = plan(history, [10, 20, 30], **MAY, quote=90, terms=Terms(order_cost=50))
    assert (result.order, result.baseline) == (60, 30)
    assert result.costs["expected"]["saving"] == pytest.approx(30 * (120 - 90 - 1.5) + 50)


def test_a_backtest_says_what_spoils():
    terms = Terms(minimum_order=400, shelf_life=2)
    result = backtest(PRICES, start="2010-01", end="2010-04", policy="no_forward", terms=terms)
    assert any("400 spoils unused" in notice for notice in result.notices)
