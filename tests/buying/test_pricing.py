"""Orders priced at the day's quote or at last month's average, and the limit in a spike."""

import json

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from forwardbuy import Forecast, ForwardbuyError, Terms, backtest, example_prices, plan, read_quotes
from forwardbuy.buying.past import Past, ledger_table, summarise_ledger
from forwardbuy.buying.pricing import Pricing
from forwardbuy.buying.reasons import price_interval
from forwardbuy.cli.main import main
from forwardbuy.model import recommended as shrinkage
from forwardbuy.model.catalogue import built_in, recommended
from forwardbuy.model.forecasts import coming_averages

PRICINGS = ["spot", "previous-month"]


def walk(seed=0, first="2010-01-01", last="2013-06-30"):
    draw, days = np.random.default_rng(seed), pd.bdate_range(first, last)
    quotes = pd.Series(50 * np.exp(draw.normal(-0.0002, 0.02, len(days)).cumsum()), days)
    return quotes[draw.random(len(days)) > 0.04]  # Holidays


DAILY = walk()
WEEKLY = DAILY[DAILY.index.day_of_week == 4]


def orders(result):
    return result.ledger.pivot(index="month", columns="policy", values="order")


@pytest.mark.parametrize("quotes", [DAILY, WEEKLY], ids=["daily", "weekly"])
@pytest.mark.parametrize("day", [1, 20, 31])
def test_what_an_order_pays(quotes, day):
    spot, lagged = (Pricing.of(quotes, kind, day).paid for kind in PRICINGS)
    for month in ("2012-02", "2012-09", "2013-01"):
        today = pd.Period(month).start_time + pd.Timedelta(
            days=min(day, pd.Period(month).days_in_month) - 1
        )
        assert spot[month] == quotes[:today].iloc[-1]
        assert lagged[month] == pytest.approx(quotes[str(pd.Period(month) - 1)].mean())


@pytest.mark.parametrize("pricing", PRICINGS)
@pytest.mark.parametrize(("quotes", "day"), [(DAILY, 12), (WEEKLY, 20)], ids=["daily", "weekly"])
def test_no_quote_after_the_order_day_changes_an_order(pricing, quotes, day):
    options, later = (
        {"pricing": pricing, "order_day": day, "bridge_gaps": 1},
        quotes.index > f"2012-10-{day}",
    )
    draw = np.random.default_rng(1)
    # Their dates change too: a holiday to come is not known either.
    changed = (quotes * np.where(later, draw.uniform(0.5, 0.7, len(quotes)), 1))[
        ~later | (draw.random(len(quotes)) > 0.1)
    ]
    changed = changed.combine_first(quotes[later].iloc[::2] * 0.6)
    before, after = (backtest(q, start="2012-07", **options) for q in (quotes, changed))
    pd.testing.assert_frame_equal(
        *(orders(r).drop(columns="perfect_foresight")[:"2012-10"] for r in (before, after)),
        check_exact=True,
    )
    assert not orders(before).equals(orders(after))
    plans = [plan(q, 100, month="2012-10", **options) for q in (quotes, changed, quotes[~later])]
    assert plans[0].schedule.equals(plans[1].schedule) and plans[0].schedule.equals(
        plans[2].schedule
    )
    own = before.ledger.query("policy == 'recommended'").reset_index()
    for month in (1, 3, 4):
        today = plan(quotes, 100, own["stock"][month - 1], month=own["month"][month], **options)
        assert today.order == pytest.approx(own["order"][month])


def test_the_averages_moments_are_those_of_a_random_walk():
    steps = np.random.default_rng(0).normal(0, 1 / 30**0.5, (40_000, 70))
    paths = 100 + steps.cumsum(axis=1) - steps / 2
    averages = [
        (20 * 94 + paths[:, :10].sum(axis=1)) / 30,
        paths[:, 10:40].mean(axis=1),
        paths[:, 40:].mean(axis=1),
    ]
    leads = np.arange(1, 4)
    found = coming_averages(
        Forecast(np.full(3, 100.0), np.minimum.outer(leads, leads)), 100, 94, 1 / 3
    )
    assert found.mean == pytest.approx([96, 100, 100])
    assert found.covariance == pytest.approx(np.cov(averages), rel=0.05)


@pytest.mark.parametrize("kind", PRICINGS)
def test_the_intervals_hold_nine_outcomes_in_ten(kind):
    priced = Pricing.of(walk(3, "1960-01-01"), kind, 20)
    found = priced.outlook(priced.suited(recommended), priced.paid, priced.paid.index[24:], 3)
    for lead in (1, 3):
        low, high = price_interval(
            found.means[:-lead, lead - 1], found.covariances[:-lead, lead - 1, lead - 1] ** 0.5
        )
        assert 0.85 < np.mean((low < found.prices[lead:]) & (found.prices[lead:] < high)) < 0.95


def test_an_unfinished_month_is_put_in_words():
    quotes = pd.Series(100.0, pd.bdate_range("2021-01-01", "2021-03-19"))
    quotes["2021-03":] = 104.0
    quotes.iloc[-1] = 110.0
    found = plan(quotes, 10, pricing="previous-month")
    assert (str(found.month), found.price, found.order) == ("2021-03", 100, 70)
    assert found.schedule["forecast"].iloc[1] == pytest.approx((14 * 104 + 9 * 110) / 23)
    assert "about 106.35: 6.3% higher. 65% of its quotes" in found.reasons[0]
    assert any("supplier's loss" in notice for notice in found.notices)
    newer = plan(quotes, 10, pricing="previous-month", price=80, month="2021-03")
    assert (newer.price, newer.order) == (100, 10)
    with pytest.raises(ForwardbuyError, match="no value for 2021-04"):
        plan(quotes, 10, pricing="previous-month", month="2021-04")


def test_a_negative_quote_is_passed_over_and_a_typo_stops():
    odd = DAILY.copy()
    odd["2013-03-20"] = -30.0
    found = plan(odd, 100, month="2013-03", pricing="spot")
    assert found.price == DAILY[:"2013-03-19"].iloc[-1]
    assert any("not above zero" in notice for notice in found.notices)
    odd["2013-03-20"] = 12 * DAILY["2013-03-20"]
    with pytest.raises(ForwardbuyError, match="2013-03-20"):
        plan(odd, 100, month="2013-03", pricing="previous-month")


@pytest.mark.parametrize(
    ("prices", "options", "message"),
    [
        (example_prices(), {"pricing": "spot"}, "needs daily or weekly quotes"),
        (DAILY, {"pricing": "forward"}, "use one of"),
        (DAILY, {"pricing": "spot", "order_day": 32}, "1 to 31"),
        (DAILY.drop(DAILY["2012-08":"2012-09"].index), {"pricing": "spot"}, "no value for 2012-08"),
    ],
)
def test_refusals(prices, options, message):
    with pytest.raises(ForwardbuyError, match=message):
        plan(prices, 100, **options)


def test_on_the_command_line(tmp_path):
    rising = DAILY * np.geomspace(1, 8, len(DAILY))
    rising.rename("price").to_csv(path := tmp_path / "daily.csv")

    def run(line):
        return json.loads(
            CliRunner()
            .invoke(main, ["backtest", str(path), "--from=2012-01", "--json", *line.split()])
            .stdout
        )

    assert any("--pricing spot or previous-month" in notice for notice in run("")["notices"])
    lagged = run("--pricing previous-month --order-day 25")
    expected = backtest(
        rising,
        start="2012-01",
        pricing="previous-month",
        order_day=25,
        terms=Terms(maximum_order=200),
    )
    saving = expected.summary["saving"]["recommended"]
    assert f"capped at 200 a month, as they may be, it saves {saving:.2f}%" in lagged["verdict"]


@pytest.mark.filterwarnings("ignore::forwardbuy.ForwardbuyWarning")
def test_it_beats_the_untuned_policy_on_oil(shared):
    quotes = read_quotes(shared / "provider-files/eia_download_daily_2025.csv")
    priced = Pricing.of(quotes, "previous-month", day=None)
    history = priced.paid[:"2025-02"]
    span = history["2001-01":]
    past = Past(priced, history, span, np.full(len(span), 100.0))
    for limit, untuned in ((None, 91.6), (100, 97.1)):
        terms = Terms(storage_limit=limit)
        orders = {
            name: past.orders(built_in(name), terms) for name in ("no_forward", "recommended")
        }
        summary = summarise_ledger(ledger_table(past.model(terms), orders))
        assert summary["cost_ratio"]["recommended"] <= untuned


def test_the_loss_in_a_spike_is_bounded_but_a_deal_counts_in_full(monkeypatch):
    logs = np.concatenate(
        [np.zeros(60), np.linspace(0, 1.9, 14), np.linspace(1.7, 0.1, 6), np.zeros(10)]
    )
    logs += np.random.default_rng(0).normal(0, 0.02, 90)
    prices = pd.Series(np.exp(logs), pd.period_range("1970-01", periods=90, freq="M"))
    top = {"month": "1976-02"}
    found = plan(prices, 100, **top)
    assert found.order == 100 and any("far and fast" in notice for notice in found.notices)
    assert plan(prices, 100, **top, quote=0.7 * prices.max()).order == 700
    assert plan(prices, 100, **top, price_changes={"1976-03": 0.3}).order == 700
    limited = backtest(prices, start="1974-06").summary["cost_ratio"]["recommended"]
    monkeypatch.setattr(shrinkage, "trust_in_a_rise", lambda _: 1.0)
    assert plan(prices, 100, **top).order == 700
    assert (
        limited
        <= 100
        < 103
        < backtest(prices, start="1974-06").summary["cost_ratio"]["recommended"]
    )


@pytest.mark.parametrize("pricing", ["average", *PRICINGS])
def test_a_typo_in_one_quote_stops_every_pricing(pricing):
    typo = DAILY.mask(DAILY.index == DAILY["2013-04"].index[5], DAILY * 100)
    with pytest.raises(ForwardbuyError, match="2013-04-"):
        plan(typo, 100, month="2013-05", pricing=pricing)


def test_zeros_on_holidays_are_not_averaged():
    filled = DAILY.reindex(pd.bdate_range(DAILY.index[0], DAILY.index[-1]), fill_value=0)
    month = str(filled.index[filled == 0][-3].to_period("M"))
    result = plan(filled, 100, month=month)
    assert result.price == pytest.approx(DAILY[month].mean())
    assert "Quotes of 0 are left out" in " ".join(result.notices)


def test_a_stray_value_does_not_make_a_monthly_series_daily():
    monthly = DAILY.resample("MS").mean()
    monthly[pd.Timestamp("2012-01-15")] = 50
    with pytest.raises(ForwardbuyError, match="2012-01"):
        plan(monthly.sort_index(), 100)


def test_todays_quote_is_not_put_into_a_past_month():
    with pytest.raises(ForwardbuyError, match="up to date"):
        plan(DAILY[:"2013-05-13"], 100, price=50, pricing="previous-month")


@pytest.mark.parametrize("day", [5, 25])
def test_naming_this_month_keeps_the_newest_quotes(day):
    now = pd.Period.now("M")
    quotes = walk(first=(now - 40).start_time, last=now.start_time + pd.Timedelta(days=day))
    assert plan(quotes, 100, month=now, pricing="spot").price == quotes.iloc[-1]


def test_an_order_early_in_the_month_can_pay_last_months_quote():
    seen = WEEKLY[:"2013-04-02"]
    assert plan(seen, 100, month="2013-04", pricing="spot", order_day=2).price == seen.iloc[-1]


def test_a_plan_gives_the_capped_saving_too():
    quotes = pd.Series(100.0, pd.bdate_range("2021-01-01", "2021-03-19"))
    quotes["2021-03":] = 110.0
    free, capped = (
        plan(quotes, 10, pricing="previous-month", terms=Terms(maximum_order=most))
        for most in (1000, 20)
    )
    # One month is bought ahead, at 10 less, and held for a month at 10% a year.
    assert "capped at 20, as they may be, the expected saving is 91.6667." in " ".join(free.notices)
    assert "capped at" not in " ".join(capped.notices)


def test_a_maximum_below_demand_is_named_while_stock_lasts():
    found = plan(example_prices(), 100, 1000, terms=Terms(maximum_order=50))
    assert "cannot keep up" in " ".join(found.notices)
