"""A quote for today's order, and announced price changes."""

import json

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from forwardbuy import ForwardbuyError, Terms, example_prices, plan
from forwardbuy.cli.main import main

PRICES = example_prices()
SHORT = pd.Series(100.0, pd.period_range("2020-01", periods=3, freq="M"))


def says(found, words):
    return any(words in text for text in found.notices + found.reasons)


def test_a_lower_quote_never_orders_less_and_leaves_the_forecast_alone():
    for month in ("1998-03", "2008-10", "2013-05", "2020-06"):
        market = PRICES[month]
        plans = [plan(PRICES, 100, month=month, quote=market * f) for f in (0.9, 0.98, 1, 1.1)]
        orders = [found.order for found in plans]
        assert orders == sorted(orders, reverse=True)
        assert (
            orders == plans[2].sensitivity["order_if_quote_moves"][[-0.1, -0.02, 0, 0.1]].tolist()
        )
        assert plans[0].schedule["forecast"][1:].equals(plans[3].schedule["forecast"][1:])
        assert (plans[0].price, plans[0].market_price) == (market * 0.9, market)


def test_a_discount_by_hand_on_a_short_history():
    terms = Terms(holding_cost=1)
    found = plan(SHORT, 10, month="2020-03", quote=96.5, terms=terms)
    assert (found.order, says(found, "for 3 months"), says(found, "horizon is")) == (
        40,
        True,
        False,
    )
    assert found.schedule["low"].isna().all() and says(found, "no interval")
    deep = plan(SHORT, 10, month="2020-03", quote=80.5, terms=terms)
    assert (deep.order, says(deep, "for 19 months"), says(deep, "horizon is")) == (70, True, True)


def test_an_announced_rise_is_bought_in_the_last_month_before_it():
    options = {"price_changes": {"2020-05": 0.045}, "terms": Terms(holding_cost=1)}
    assert plan(SHORT, 10, month="2020-03", **options).order == 10
    found = plan(SHORT, 10, month="2020-04", **options)
    assert (found.order, says(found, "for 4 months")) == (50, True)
    twice = plan(SHORT, 10, month="2020-03", price_changes={"2020-04": 0.1, "2020-06": -0.5})
    assert twice.schedule["forecast"].tolist() == pytest.approx([100, 110, 110, 55, 55, 55, 55])
    assert twice.order == 30


def test_fresh_prices_and_a_deal_plan_for_this_month():
    now = pd.Period.now("M")
    fresh = pd.Series(100.0, pd.period_range(end=now - 1, periods=3))
    found = plan(fresh, 10, price_changes={now + 1: 0.05})
    assert (found.month, found.order > 10) == (now, True)


def test_a_far_price_points_to_quote_and_late_open_orders_are_named():
    assert says(plan(PRICES, 100, month="2013-05", price=85), "--quote")
    assert not says(plan(PRICES, 100, month="2013-05", price=94), "--quote")
    late = plan(PRICES, 100, month="2009-03", open_orders=[0] * 8 + [50])
    assert says(late, "due in 2009-11")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"price_changes": {"2020-03": 0.1}}, "not after 2020-03"),
        ({"price_changes": {"2020-05": 5}}, "0.05 for 5%"),
        ({"price_changes": {"2020-05": np.nan}}, "fraction"),
        ({"price_changes": [0.05]}, "by month"),
        ({"quote": 0}, "above zero"),
        ({"quote": 9700}, "accept-prices"),
        ({"forecast": [0.1, 0.1]}, "accept-prices"),
        ({}, "too short"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ForwardbuyError, match=message):
        plan(SHORT, 10, month="2020-03", **options)


def test_on_the_command_line(tmp_path):
    SHORT.to_csv(path := tmp_path / "short.csv")

    def run(line):
        return CliRunner().invoke(
            main, ["plan", str(path), "--demand=10", "--month=2020-03", *line.split()]
        )

    both = "--quote 99 --price-change 2020-04=+2% --price-change 2020-05=1.5%"
    expected = plan(
        SHORT, 10, month="2020-03", quote=99, price_changes={"2020-04": 0.02, "2020-05": 0.015}
    )
    assert json.loads(run(f"{both} --json").stdout)["order"] == expected.order == 60
    assert "nan" not in run(both).stdout and "pays for holding" in run(both).stdout
    assert "2027-01=+5%" in run("--price-change 2020-04=5").stderr
