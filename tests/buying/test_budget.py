"""A budget, against every combination of allowed orders."""

import itertools

import numpy as np
import pandas as pd
import pytest
from brute_force import batch_by_batch, every_schedule, whole_case

from forwardbuy import ForwardbuyError, Terms, example_prices
from forwardbuy.buying.budget import within_budget
from forwardbuy.buying.lots import Choice
from forwardbuy.buying.market import Market
from forwardbuy.buying.options import Options
from forwardbuy.buying.planning import Planning
from forwardbuy.buying.questions import ItemResult
from forwardbuy.model.catalogue import recommended

PRICES = example_prices()[:"2009-03"][-3:]


def item(terms, demands, on_hand, due, prices, **details):
    options = Options(
        policy=recommended,
        terms=terms,
        demand=demands,
        on_hand=on_hand,
        open_orders=due,
        month="2009-03",
        quote=prices[0],
        forecast=list(prices[1:]),
    )
    market = Market.of(PRICES, options)
    planning = Planning(market, options)
    return ItemResult("item", "oil", plan=planning.plan(), planning=planning, details=details)


def rising(gain, **terms):
    prices = [48, 48 + gain, 48 + gain]
    return item(Terms(holding_cost=0, **terms), [100.0] * 3, 0, None, prices)


def cash_and_cost_by_first_order(case):
    terms, schedules = case[0], every_schedule(case[0])
    costs = pd.Series(batch_by_batch(schedules, case)).groupby(schedules[:, 0]).min()
    outcomes = []
    for order, cost in costs[np.isfinite(costs)].items():
        change = min([0, *(c for size, c in (terms.price_breaks or {}).items() if order >= size)])
        outcomes.append((case[4][0] * (1 + change) * order + terms.order_cost * (order > 0), cost))
    return outcomes


def test_no_combination_of_whole_orders_within_the_budget_costs_less():
    draw, cases, binding = np.random.default_rng(0), [], 0
    for case in map(whole_case, range(45)):
        case[4][1:] *= 1.3  # A rise, so that there is something to cut.
        if outcomes := cash_and_cost_by_first_order(case):
            cases.append((item(*case), outcomes, case))
    for group in zip(cases[::3], cases[1::3], cases[2::3], strict=False):
        results, outcomes, facts = map(list, zip(*group, strict=True))
        totals = np.array([np.sum(each, axis=0) for each in itertools.product(*outcomes)])
        limit = draw.uniform(totals[:, 0].min(), sum(result.plan.cash for result in results) + 1)
        kept, budget = within_budget(results, limit)
        planned = (result.plan.schedule["planned_order"].to_numpy()[None] for result in kept)
        cost = sum(
            batch_by_batch(orders, case)[0] for orders, case in zip(planned, facts, strict=True)
        )
        assert cost <= totals[totals[:, 0] <= limit, 1].min() + 1e-4
        assert budget.cash == pytest.approx(sum(result.plan.cash for result in kept))
        assert budget.cash <= limit + 1e-6
        assert budget.needs == pytest.approx(totals[:, 0].min())
        binding += len(budget.cuts) > 0
    assert binding > 5


def test_cash_goes_to_the_larger_gain_and_the_cut_is_priced():
    kept, budget = within_budget([rising(2), rising(6)], 48 * 450)
    assert [result.plan.order for result in kept] == pytest.approx([150, 300])
    assert budget.cuts[
        ["order_without_budget", "cash_freed", "saving_lost"]
    ].to_numpy() == pytest.approx(np.array([[300, 48 * 150, 2 * 150]]))
    assert "The budget cuts this order from 300." in kept[0].notices


def test_a_pack_is_not_split_and_an_ample_budget_changes_nothing():
    results = [rising(2), rising(6, order_multiple=50)]
    kept, _ = within_budget(results, 48 * 330)
    assert [result.plan.order for result in kept] == pytest.approx([130, 200])
    assert within_budget(results, 1e6)[0] == results


def test_a_budget_that_cannot_be_kept_is_refused():
    results, budget = within_budget([rising(2), rising(6)], 9000)
    assert (budget.needs, budget.shortfall) == pytest.approx((9600, 600))
    assert [result.plan for result in results] == [None, None]
    case = Terms(), [100.0], 0, None, [48, 48]
    with pytest.raises(ForwardbuyError, match="one currency, and the list has EUR and USD"):
        within_budget([item(*case, currency="USD"), item(*case, currency="EUR")], 1e6)
    with pytest.raises(ForwardbuyError, match="could not be planned"):
        within_budget([rising(2), ItemResult("bad", "", error="Row 3")], 1e6)


def test_trying_the_likeliest_choices_first_loses_nothing(monkeypatch):
    draw = np.random.default_rng(1)
    results = [
        rising(draw.uniform(1, 6), order_multiple=int(draw.integers(20, 90))) for _ in range(12)
    ]
    limit, savings = 0.7 * sum(result.plan.cash for result in results), []
    for first_tried in (0, 10_000):
        monkeypatch.setattr("forwardbuy.buying.budget._FIRST_TRIED", first_tried)
        savings.append(within_budget(results, limit)[1].cuts["saving_lost"].sum())
    assert savings[0] == pytest.approx(savings[1], rel=1e-5)


def test_every_cut_is_followed_by_the_best_later_orders_and_has_their_saving():
    in_pairs = Terms(holding_cost=4, order_multiple=2)
    cases = [
        (in_pairs, np.array([0.0, 1, 10, 6]), 0.0, np.zeros(4), np.array([80.0, 100, 100, 100]))
    ]
    cases += map(whole_case, range(45))
    cuts = 0
    for case in cases:
        case[4][1:] *= 1.3
        schedules = every_schedule(case[0])
        least = pd.Series(batch_by_batch(schedules, case)).groupby(schedules[:, 0]).min()
        if np.isinf(least).all():
            continue
        result = item(*case)
        # The budget must weigh each order at its true cost, less one constant.
        offered = [
            choice.at(order)
            for choice in result.planning.choices()
            for order in least.index
            if choice.order - 1e-6 <= order <= choice.order + choice.width + 1e-6
        ]
        weighed = pd.DataFrame(offered, columns=Choice._fields).groupby("order")["cost"].min()
        errors = (weighed - least).dropna()
        assert errors.empty or np.ptp(errors) < 1e-4
        for order in least.index[np.isfinite(least) & (least.index < result.plan.order - 1e-6)]:
            cut = result.planning.plan(order=order)
            later = cut.later_orders.reindex(
                pd.period_range("2009-04", periods=3, freq="M"), fill_value=0
            )
            cost = batch_by_batch(np.array([[order, *later]]), case)[0]
            assert cost == pytest.approx(least[order])
            saving = least[round(cut.baseline)] - least[order]
            assert cut.costs["expected"]["saving"] == pytest.approx(saving, abs=1e-4)
            cuts += 1
    assert cuts > 30
