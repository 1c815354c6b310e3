"""`plan` and `backtest` from Python."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from scipy.optimize import linprog

from forwardbuy import ForwardbuyError, Terms, backtest, example_prices, plan, read_prices
from forwardbuy.model.names import BUILT_IN
from forwardbuy.model.prices import deflate

PRICES = example_prices()
SPAN = {"start": "2007-01", "end": "2009-12"}
DEMAND = pd.Series(
    np.random.default_rng(0).uniform(50, 150, 36), pd.period_range("2007-01", "2009-12", freq="M")
)
LIMITED = Terms(lead_time=2, storage_limit=320, minimum_order=80, order_multiple=20)
INDEX = read_prices(ROOT / "data/snapshot/PPIACO.csv")


def orders(result):
    return result.ledger.pivot(index="month", columns="policy", values="order")


@pytest.mark.parametrize("terms", [Terms(), LIMITED])
def test_plan_gives_the_order_that_backtest_placed(terms):
    ledger = backtest(PRICES, DEMAND, **SPAN, terms=terms, deflator=INDEX).ledger
    for policy in set(BUILT_IN) - {"original"}:  # Its state is more than the stock.
        rows = ledger[ledger["policy"] == policy].reset_index()
        for month in range(1, 36 - terms.lead_time, 5):
            now, due = rows["month"][month], rows["delivery"][month : month + terms.lead_time]
            options = {"open_orders": due.tolist(), "terms": terms, "deflator": INDEX[:now]}
            today = plan(
                PRICES[:now], DEMAND, rows["stock"][month - 1], month=now, policy=policy, **options
            )
            assert today.order == pytest.approx(rows["order"][month], abs=1e-6), (policy, now)


def test_plan_follows_the_original_policy_given_its_earmarks():
    placed = orders(backtest(PRICES, 100, start="2007-03", end="2008-12"))["original"]
    first = plan(PRICES, 100, month="2007-03", policy="original")
    assert first.order == pytest.approx(placed.iloc[0])
    reserved = plan(PRICES, 100, 100, month="2008-10", policy="original", earmarked=[0, 0, 100])
    assert (reserved.order, plan(PRICES, 100, 100, month="2008-10", policy="original").order) == (
        100,
        0,
    )


@pytest.fixture(scope="module")
def usual():
    return backtest(PRICES, DEMAND, **SPAN, terms=replace(LIMITED, risk=3))


@pytest.mark.parametrize(("money", "units"), [(1350.0, 1), (1e-4, 1e6), (1e5, 1e-3)])
def test_units_never_change_the_decision(money, units, usual):
    terms = replace(LIMITED, risk=3)
    limits = {
        key: units * getattr(terms, key)
        for key in ("storage_limit", "minimum_order", "order_multiple")
    }
    other = backtest(PRICES * money, DEMAND * units, **SPAN, terms=replace(terms, **limits))
    assert np.allclose(orders(other) / units, orders(usual), atol=1e-5)
    assert np.allclose(other.summary["cost_ratio"], usual.summary["cost_ratio"])


@pytest.mark.parametrize(
    ("name", "holding", "revised", "bound"),
    [("wti", 0.402307, 100.663, 89.179), ("aluminium", 0.0171701, 99.598, 95.098)],
)
def test_reference_values(request, name, holding, revised, bound):
    nominal = PRICES
    if name == "aluminium":
        nominal = (
            read_prices(request.getfixturevalue("shared") / "raw/external-data.xls", "PALUM") / 1000
        )
    real, terms = (
        deflate(nominal["1992-01":"2012-06"], INDEX, "2009-01"),
        Terms(holding_cost=holding, risk_weight=5),
    )
    ratios = backtest(real, 100, start="2001-01", terms=terms).summary["cost_ratio"]
    assert ratios[["revised", "perfect_foresight"]].tolist() == pytest.approx(
        [revised, bound], abs=1e-3
    )


def test_perfect_foresight_is_the_optimum_of_a_linear_program():
    result = backtest(PRICES, DEMAND, **SPAN, terms=Terms(horizon=24, storage_limit=250))
    prices, running = PRICES[DEMAND.index].to_numpy(), np.tri(36)
    holding, used = prices * 0.1 / 12, DEMAND.cumsum().to_numpy()
    best = linprog(
        prices + holding @ running,
        np.vstack([-running, running]),
        np.concatenate([-used, used + 250]),
    )
    assert result.summary["cost"]["perfect_foresight"] == pytest.approx(best.fun - holding @ used)
    paid = result.ledger.groupby("policy")[["purchase_cost", "holding_cost"]].sum().sum(axis=1)
    assert np.allclose(paid[result.summary.index], result.summary["cost"])


def test_an_own_forecast_decides_and_is_explained():
    curve = pd.Series([101.5, 103, 102], pd.period_range("2020-02", periods=3, freq="M"))
    terms = Terms(risk=0, holding_cost=1)
    today = plan(PRICES, 10, 4, month="2020-01", price=100, forecast=curve, terms=terms)
    assert (today.order, today.needed) == (26, 6)
    assert today.schedule["covered"].tolist() == [10, 10, 10, 0]
    assert today.schedule["gain"].tolist() == [0, 0.5, 1, -1]
    assert today.costs["expected"].tolist() == pytest.approx([2600 + 30 + 1020, 3660, 10])
    assert today.sensitivity["order_if_quote_moves"].tolist() == [36, 36, 36, 26, 6, 6, 6]


def test_sensitivity_is_what_another_price_gives():
    table = plan(PRICES, 100, month="2009-03").sensitivity
    for price, order in table[["price", "order_if_market_moves"]].to_numpy()[::3]:
        assert plan(PRICES, 100, month="2009-03", price=price).order == pytest.approx(order)


@pytest.mark.parametrize("policy", BUILT_IN)
def test_a_flat_series_and_ample_stock_get_plain_answers(policy):
    flat = pd.Series(7.0, PRICES.index[-40:])
    today = plan(flat, 100, 30, policy=policy, terms=Terms(holding_rate=0))
    assert today.order == 70
    assert any("not moved" in notice for notice in today.notices)
    assert any("stale" in notice for notice in today.notices)
    assert (
        plan(PRICES, [10, 0, 10], 1e6, policy=policy).order
        == plan(PRICES, 0, policy=policy).order
        == 0
    )
    assert "only as needed" in backtest(flat, policy=policy).verdict


def test_an_old_gap_only_shortens_the_history():
    today = plan(PRICES.drop(pd.Period("1999-05")), 100)
    assert today.order == plan(PRICES["1999-06":], 100).order
    assert "before 1999-06" in today.notices[1]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plan(PRICES[-10:], 100), "too short"),
        (lambda: backtest(PRICES[-24:]), "too short"),
        (lambda: plan(PRICES.mask(PRICES.index == "2022-03", -1), 100), "-1 in 2022-03"),
        (lambda: backtest(PRICES.drop(pd.Period("2008-05")), **SPAN), "no value for 2008-05"),
        (lambda: plan(PRICES, 100, price=0), "above zero"),
        (lambda: plan(PRICES, -5), "Demand is -5"),
        (lambda: plan(PRICES, [5, np.nan]), "Demand for 2022-10 is nan"),
        (lambda: plan(PRICES, 5, np.inf), "stock on hand is inf"),
        (lambda: plan(PRICES, DEMAND), "no value for 2022-09"),
        (lambda: plan(PRICES, 5, month="soon"), "write a month"),
        (lambda: plan(PRICES.reset_index(drop=True), 5), "indexed by months"),
        (lambda: plan(PRICES, 5, policy="best"), "no policy"),
        (lambda: plan(PRICES, 5, deflator=INDEX[:"2020-01"]), "deflator has no value"),
        (lambda: backtest(PRICES, [1, 2, 3], **SPAN), "Demand ends in 2007-03"),
        (lambda: backtest(PRICES, 0), "Nothing needs buying"),
        (lambda: Terms(holding_rate=10), "0.1 for 10%"),
        (lambda: Terms(risk=1, risk_weight=1), "only one"),
        (lambda: Terms(horizon=0), "1 to 24"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ForwardbuyError, match=message):
        call()
