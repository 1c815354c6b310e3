"""The buyer's own price, series in other money or units, and items with a fixed price."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from forwardbuy import Forecast, ForwardbuyError, Policy, Terms, backtest, example_prices, plan
from forwardbuy.buying.inputs.units import check_series, telling_labels
from forwardbuy.cli import buying

PRICES = example_prices()[:"2009-03"]
MONTHS = pd.period_range(end="2024-06", periods=36, freq="M", name="Month")
FLAT = pd.Series(100.0, MONTHS)
DAYS = pd.bdate_range("2019-01-01", "2022-06-30")
QUOTES = pd.Series(50 * np.exp(np.random.default_rng(1).normal(0, 0.02, len(DAYS)).cumsum()), DAYS)


def drifting(history, horizon):
    """Carry on a fifth of the last change, which a premium does not alter."""
    leads = np.arange(1, horizon + 1)
    change = history.iloc[-1] - history.iloc[-2]
    return Forecast(history.iloc[-1] + 0.2 * change * leads, np.minimum.outer(leads, leads) * 1.0)


DRIFT = Policy("drift", drifting)


def test_a_factor_alone_changes_the_money_and_not_the_order():
    plain, scaled = plan(PRICES, 100), plan(PRICES, 100, price_factor=0.01)
    assert scaled.order == pytest.approx(plain.order) and plain.order > 100
    np.testing.assert_allclose(scaled.costs, plain.costs / 100)


def test_the_forecast_is_of_the_series_and_holding_is_on_the_buyers_price():
    plain = plan(PRICES, 100).schedule
    own = plan(PRICES, 100, price_factor=2, premium=300, terms=Terms(holding_rate=0.12))
    assert own.price == own.market_price == 2 * PRICES.iloc[-1] + 300
    np.testing.assert_allclose(own.schedule["forecast"], 2 * plain["forecast"] + 300)
    assert own.schedule["holding_cost"].iloc[1] == pytest.approx(own.price * 0.01, rel=0.06)


@pytest.mark.parametrize("pricing", ["average", "spot", "previous-month"])
@pytest.mark.parametrize("premium", [-10, 25, 2000])
def test_a_forecaster_of_changes_gives_what_it_would_on_the_buyers_own_quotes(pricing, premium):
    options = {"policy": DRIFT, "pricing": pricing, "month": "2022-06"}
    options["terms"] = Terms(price_breaks={300: -0.02}, order_cost=20)
    own = plan(QUOTES, 100, premium=premium, **options)
    typed = plan(QUOTES + premium, 100, **options)
    assert (own.order, own.cash) == pytest.approx((typed.order, typed.cash))
    np.testing.assert_allclose(own.costs, typed.costs, atol=1e-6)
    assert own.reasons[1:] == typed.reasons


@pytest.mark.parametrize("pricing", ["average", "spot", "previous-month"])
def test_a_back_test_is_in_the_buyers_price(pricing):
    options = {"policy": DRIFT, "pricing": pricing, "start": "2021-06"}
    own, typed = backtest(QUOTES, premium=25, **options), backtest(QUOTES + 25, **options)
    same = ["no_forward", "drift", "perfect_foresight"]
    np.testing.assert_allclose(own.summary["cost"][same], typed.summary["cost"][same])


def test_a_deflator_shrinks_the_premium_with_the_price():
    index = pd.Series(1.01 ** np.arange(36), MONTHS)
    ledger = backtest(FLAT, deflator=index, price_factor=2, premium=30).ledger
    np.testing.assert_allclose(ledger["price"][:13], 230 / 1.01 ** np.arange(13))
    assert plan(FLAT, 1, deflator=index, price_factor=2, premium=30).price == pytest.approx(230)


def test_which_numbers_are_the_series_and_which_the_buyers():
    given = {"price": 102, "forecast": [110, 120], "price_changes": {"2024-09": 0.1}, "quote": 230}
    result = plan(FLAT, 1, month="2024-07", price_factor=2, premium=30, **given)
    assert result.market_price == 234
    assert result.schedule["forecast"].tolist() == pytest.approx([230, 250, 270 * 1.1])
    assert any("102 becomes 234" in notice for notice in result.notices)


@pytest.mark.parametrize("premium", [-95, 5000])
def test_a_flat_market_that_moves_gives_no_reason_to_buy_ahead(premium):
    table = plan(FLAT[-1:], 10, premium=premium, quote=100 + premium).sensitivity
    assert table["order_if_market_moves"].tolist() == pytest.approx([10] * 7)


def test_a_price_that_is_not_above_zero_stops_only_where_it_would_be_paid():
    with pytest.raises(ForwardbuyError, match="not above zero in 2024-06"):
        plan(FLAT, 1, premium=-100)
    with pytest.raises(ForwardbuyError, match="not above zero in 2024-08"):
        plan(FLAT, 1, premium=-80, forecast=[90, 70])
    with pytest.raises(ForwardbuyError, match="not above zero in 2009-02"):
        backtest(PRICES, start="2008-01", premium=-40)
    assert plan(PRICES, 1, premium=-40).price == pytest.approx(PRICES.iloc[-1] - 40)


@pytest.mark.parametrize(
    "bad", [{"price_factor": 0}, {"price_factor": -1}, {"premium": np.nan}, {"premium": "5"}]
)
def test_an_unusable_factor_or_premium_is_refused(bad):
    with pytest.raises(ForwardbuyError, match=r"factor|premium"):
        plan(FLAT, 1, **bad)


def test_a_far_quote_names_the_options_that_would_make_it_stand():
    assert "--premium -20 or --price-factor 0.8" in " ".join(plan(FLAT, 1, quote=80).notices)
    assert "--premium" not in " ".join(plan(FLAT, 1, quote=80, premium=-20).notices)
    with pytest.raises(ForwardbuyError, match=r"--price-factor 0\.01"):
        plan(FLAT, 1, quote=1)


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    series = {"Steel (USD/t)": 500, "Latex, US cents per pound": 90}
    pd.DataFrame(series, MONTHS).to_csv("prices.csv")

    def invoke(rows, options="", command=buying.plan):
        Path("items.csv").write_text(rows)
        listed = ["--items", "items.csv"] if rows else []
        result = CliRunner().invoke(command, ["prices.csv", "--json", *listed, *options.split()])
        answer = json.loads(result.stdout or "{}")
        return answer, f"{result.stdout} {result.stderr} {result.exception}"

    return invoke


@pytest.mark.parametrize(
    ("unit", "currency", "price"),
    [("lb", "USD", 0.9), ("kg", "USD", 1.98416), ("tonne", "cents", 198416)],
)
def test_other_money_or_another_unit_stops_with_the_factor_to_paste(run, unit, currency, price):
    rows = f"Item,Series,Unit,Currency,Demand\nGloves,Latex,{unit},{currency},1\n"
    answer, said = run(rows)
    assert answer["items"][0]["order"] is None
    answer, said = run(rows, re.search(r"--price-factor [\d.]+", said)[0])
    assert answer["items"][0]["cash"] == pytest.approx(price, rel=1e-5)
    assert "Check it" not in said


@pytest.mark.parametrize("cells", ["bag,", "lb,EUR"])
def test_no_factor_is_offered_where_the_labels_do_not_settle_it(run, cells):
    answer, _ = run(f"Item,Series,Demand,Unit,Currency\nGloves,Latex,1,{cells}\n")
    assert "Give --price-factor, or" in answer["items"][0]["error"]


def test_a_factor_that_forgets_the_unit_gets_a_notice(run):
    _, said = run("Item,Series,Demand,Unit,Currency,Price factor\nA,Latex,1,kg,USD,0.01\n")
    assert "come to yours at 0.022046226" in said


def test_one_item_in_cents_is_planned_with_a_notice(run):
    answer, said = run("", "--series Latex --demand 2")
    assert answer["cash"] == 180
    assert "in cents" in said and "per pound, so" in said


def test_a_list_takes_a_factor_and_a_negative_premium(run):
    answer, _ = run("Item,Series,Demand,Price factor,Premium\nA,Steel,1,1.1,-20\nB,Steel,1,,\n")
    assert [item["cash"] for item in answer["items"]] == pytest.approx([530, 500])


@pytest.mark.parametrize("heading", ["Fixed price", "Price"])
def test_a_fixed_price_is_bought_in_lots_and_counts_in_a_budget(run, heading):
    rows = (
        f"Item,Series,Currency,Demand,Order multiple,{heading}\nBox,,USD,70,50,2\nA,Steel,USD,1,,\n"
    )
    answer, said = run(rows, "--budget 800 --premium 10 --out plan.html")
    box = answer["items"][0]
    assert (box["order"], box["cash"], box["month"]) == (100, 200, "2024-06")
    assert answer["budget"]["cash"] == 710
    assert "default one" not in said and "no forecast" not in said
    answer, said = run(rows, command=buying.backtest)
    assert [item["item"] for item in answer["items"]] == ["A"]
    assert "no past to test: Box" in said


def test_a_fixed_price_with_an_announced_rise_is_bought_ahead(run):
    rows = "Item,Demand,Fixed price,Price change,Horizon\nBox,10,2,2024-07=+20%,2\n"
    assert run(rows, "--month 2024-06 --out plan.xlsx")[0]["items"][0]["order"] == 30


def test_an_empty_series_still_takes_the_default_one(run):
    answer, _ = run("Item,Series,Demand,Price\nA,,1,510\n", "--series Steel")
    assert answer["items"][0]["series"].startswith("Steel")


@pytest.mark.parametrize("command", [buying.plan, buying.backtest])
def test_a_fixed_price_beside_a_series_stops_its_row(run, command):
    answer, _ = run("Item,Series,Demand,Fixed price\nA,Steel,1,510\n", command=command)
    assert "follows no series" in answer["items"][0]["error"]


def test_a_premium_in_per_cent_is_refused(run):
    answer, _ = run("Item,Series,Demand,Premium\nA,Steel,1,5%\n")
    assert "Price factor of 1.05" in answer["items"][0]["error"]


@pytest.mark.parametrize(
    ("labels", "factor"),
    [
        (["Sugar", "USD", "No. 14, US cents per pound (revised)"], "22.046226"),
        (["Cotton c/lb"], "22.046226"),
        (["Coal", "USD", "12,000 btu/pound, US$ per metric ton"], None),
        (["Steel (USD/t)", "Prices, some in cents"], None),
    ],
)
def test_what_a_series_labels_call_for_against_dollars_a_tonne(labels, factor):
    arguments = telling_labels(labels), {"Currency": ["USD"]}, "t", None
    if factor is None:
        assert check_series(*arguments) == []
    else:
        with pytest.raises(ForwardbuyError, match=f"--price-factor {factor}"):
            check_series(*arguments)


def test_a_commands_factor_that_reaches_several_series_gets_a_notice(run):
    _, said = run("Item,Series,Demand\nA,Steel,1\nB,Latex,1\n", "--price-factor 0.01")
    assert "2 different series" in said
