"""Checks on what the buyer gives: typos, units, inflation, gaps and thousands marks."""

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from forwardbuy import example_prices, plan
from forwardbuy.buying.history import backtest_span, bridged, usable_history
from forwardbuy.buying.plausibility import check_unit, inflation_notices
from forwardbuy.buying.terms import OVERRIDDEN_RATE
from forwardbuy.cli.main import main
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.numbers import parse_amounts

OIL = example_prices()
PRICES = OIL["2010-01":"2013-12"]
LAST = PRICES.index[-1]


def scaled(first, last, factor, prices=PRICES):
    prices = prices.copy()
    prices[first:last] *= factor
    return prices


def notices(prices, month=LAST, deflator=None, **options):
    return " ".join(usable_history(prices, month, month, deflator, **options)[1])


def without(*months):
    return PRICES.drop(pd.PeriodIndex(months, freq="M"))


@pytest.mark.parametrize("factor", [10, 0.1, 1000])
@pytest.mark.parametrize(
    "span",
    ["2010-01", "2013-10", "2013-12", "2011-03..2011-06", "2013-01..2013-12", "2010-01..2010-09"],
)
def test_an_absurd_price_stops_unless_accepted(span, factor):
    prices = scaled(span[:7], span[-7:], factor)
    with pytest.raises(ForwardbuyError, match=f"{span}.*--accept-prices"):
        notices(prices)
    assert span in notices(prices, accept_prices=True)


@pytest.mark.parametrize("month", ["2013-02", "2013-12"])
@pytest.mark.parametrize("factor", [2.2, 5, 8, 0.3])
def test_a_spike_or_a_crash_is_named_and_runs(month, factor):
    assert f"{month} is" in notices(scaled(month, month, factor))


def test_real_oil_runs_and_every_suspect_month_is_named():
    assert notices(OIL, OIL.index[-1]) == ""
    prices = scaled("2012-02", "2012-02", 3, scaled("2011-02", "2011-02", 10))
    with pytest.raises(ForwardbuyError, match=r"2011-02 is.*2013-02 is.*2012-02 is"):
        notices(scaled("2013-02", "2013-02", 0.1, prices))


def test_unused_months_do_not_matter():
    assert notices(scaled("2013-12", "2013-12", 10), LAST - 1) == ""
    assert "typo" not in notices(scaled("2010-02", "2010-02", 10, without("2010-05")))


def test_a_typo_in_the_deflator_stops():
    with pytest.raises(ForwardbuyError, match=r"deflator looks like.*2012-02"):
        notices(PRICES, deflator=scaled("2012-02", "2012-02", 10, PRICES * 0 + 100))


def test_a_short_history_will_do_when_allowed():
    assert len(usable_history(without("2013-11"), LAST, LAST, None, shortest=1)[0]) == 1


def test_a_given_price_is_held_against_the_last():
    assert check_unit("The quote", [85, 130], 100, False) == []
    assert "8.8 times" in check_unit("The quote", [23.86], 2.71, False)[0]
    for values in ([950], [100, 11], [800, 800]):
        with pytest.raises(ForwardbuyError, match="--accept-prices"):
            check_unit("The forecast", values, 100, False)
        assert check_unit("The forecast", values, 100, True)


def test_inflation_is_pointed_out_unless_allowed_for():
    rising = pd.Series(1.5 ** (np.arange(len(PRICES)) / 12), PRICES.index)
    (notice,) = inflation_notices(rising, 0.10, False)
    assert all(words in notice for words in ("50% a year", "--deflator", "cost of capital"))
    assert not inflation_notices(rising, 0.10, True)
    assert not inflation_notices(rising, 0.60, False)
    assert not inflation_notices(scaled("2013-12", "2013-12", 2), 0.10, False)


def test_only_short_gaps_are_bridged_and_with_earlier_prices():
    gappy = without("2011-02", "2011-03", "2012-05", "2012-06", "2012-07")
    filled, (notice,) = bridged(gappy, 2)
    assert filled["2011-02":"2011-03"].tolist() == [PRICES["2011-01"]] * 2
    assert len(filled) == len(gappy) + 2
    assert "2011-02..2011-03." in notice
    june = pd.Period("2012-06")
    assert bridged(gappy, 2, june)[0][:june].equals(bridged(gappy[:june], 2, june)[0])
    assert bridged(gappy, 2, june)[0][june] == PRICES["2012-04"]
    assert bridged(gappy, 2, pd.Period("2010-12"))[1] == []


@pytest.mark.parametrize("longest", [-1, 1.5, True, "2"])
def test_the_longest_gap_is_a_whole_number(longest):
    with pytest.raises(ForwardbuyError, match="whole number"):
        plan(PRICES, 100, bridge_gaps=longest)


def test_gaps_are_named_with_the_option_that_bridges_them():
    gappy = without("2011-02", "2013-05", "2013-06")
    with pytest.raises(ForwardbuyError, match=r"2011-02, 2013-05..2013-06.*--bridge-gaps 2"):
        backtest_span(gappy, 100, None, None, 0)
    with pytest.raises(ForwardbuyError, match=r"for 2013-05..2013-06.*--bridge-gaps 2"):
        notices(gappy)
    assert backtest_span(bridged(gappy, 2)[0], 100, None, None, 0)[:2] == (LAST - 24, LAST)


@pytest.mark.parametrize(
    "text", ["1,200", "12,500", "100,000", "1,200.50", "1,200,300", "12,500,13,400", "950,1,200"]
)
def test_a_thousands_mark_stops_and_the_list_on_offer_works(text):
    with pytest.raises(ForwardbuyError, match="without commas") as stop:
        parse_amounts(text, "--demand")
    offered = str(stop.value).split()[-1].removesuffix(".")
    assert parse_amounts(offered, "--demand") == [float(part) for part in text.split(",")]


@pytest.mark.parametrize("text", ["80,120", "100,100,100", "0,200", "1, 200", "100,5,200", "1200"])
def test_plausible_lists_are_read(text):
    assert parse_amounts(text, "--demand") == [float(part) for part in text.split(",")]


@pytest.mark.parametrize("option", ["--demand", "--open-orders", "--forecast", "--earmarked"])
def test_every_list_option_refuses_a_thousands_mark(option):
    result = CliRunner().invoke(main, ["plan", "--example", option, "1,200"])
    assert result.exit_code == 1
    assert "1200" in result.stderr


@pytest.mark.parametrize("rate", ["0.1", "0.2"])
def test_an_overridden_rate_is_told_once(rate):
    line = f"plan --example --holding-cost 1 --holding-rate {rate}"
    assert CliRunner().invoke(main, line.split()).stderr.count(OVERRIDDEN_RATE) == 1


def test_a_deflator_that_changes_its_base_is_named():
    months = pd.period_range("2015-01", periods=60, freq="M")
    prices = pd.Series(50 + np.sin(np.arange(60)), months)
    index = pd.Series([100.0] * 40 + [81.0] * 20, months)
    _, notices = usable_history(prices, months[-1], months[-1], index)
    assert ["falls 19% in 2018-05" in notice for notice in notices] == [True]
