"""Carry and timing, against independent values, the costs of a run, and made-up prices."""

import numpy as np
import pandas as pd
import pytest
from script_runs import SERIES, script

from forwardbuy.model.policies import Allowances, simulate
from forwardbuy.model.prices import by_month
from forwardbuy.replication.config.paper import DEFAULT_READING
from forwardbuy.replication.config.settings import resolve_config
from forwardbuy.replication.evidence.placebo import averaged_walk
from forwardbuy.replication.evidence.stock_path import StockPath

FIXED = {"demand": {"low": 100, "high": 100}, "replicates": 2}
KEYS = ["span", "fit", "policy"]
OWN_POLICIES = """
import numpy as np
from forwardbuy import Forecast, Policy

def rising(history, horizon):
    assert history.name == "wti"
    return Forecast(history.iloc[-1] + 1e3 * np.arange(1, horizon + 1), np.eye(horizon))

full_cover = Policy("full_cover", rising)
twin = Policy("twin")
"""


def tables_of(config, series=SERIES):
    """A commodity's tables, from the scripts of the default run."""
    given = {"commodity": "wti", "config": resolve_config(config)}
    priced = given | script("deflate_prices", **given, **series)
    inputs = {"extra": None, "extra_later": None}
    for fit in ("in_sample", "real_time"):
        fitted = script("fit_forecasts", **priced, fit=fit)
        outlook = {name: fitted[name] for name in ("forecasts", "covariances")}
        inputs[fit] = script("solve_programs", **priced, **outlook, fit=fit)["solutions"]
        inputs[f"{fit}_forecasts"] = fitted["forecasts"]
    if config["extra_policies"]:
        inputs["extra"] = script("solve_extra_policies", **priced)["solutions"]
        inputs["extra_later"] = script("solve_later_years", **priced, **series)["solutions"]
    drawn = script("draw_demands", **given, extra=inputs["extra"])
    demands = {"demands": drawn["evaluation"], "own_demands": drawn.get("own_evaluation")}
    solved = {name: inputs[name] for name in ("in_sample", "real_time", "extra")}
    return {
        **script("attribute_savings", **given, **series, **inputs, **demands),
        **script("compare_fits", **given, **solved, **demands),
        **script("draw_walks", **priced, **demands),
        "forecasts": inputs["real_time_forecasts"],
    }


def test_oil_has_the_independent_values(config):
    to_2022 = SERIES | {"quotes": SERIES["quotes"].query("month <= '2022-05'")}
    tables = tables_of(config | FIXED | {"placebo": {"paths": 1000}}, to_2022)
    rows = tables["attribution"].set_index(KEYS)
    for key, split in {
        ("evaluation", "in_sample", "revised"): [-1.106, 4.213],
        ("evaluation", "real_time", "revised"): [-0.644, -0.020],
        ("later", "real_time", "revised"): [-3.722, 2.380],
        ("evaluation", "real_time", "full_cover"): [-1.455, 0.946],
    }.items():
        assert rows.loc[key, ["carry", "timing"]].tolist() == pytest.approx(split, abs=2e-3)
    assert rows["detectable"]["evaluation", "real_time", "revised"] == pytest.approx(7.5, abs=0.1)
    timing = tables["build_up"].query("fit == 'in_sample'").set_index("month")["timing"]
    assert timing["2009-02"] - timing["2008-07"] == pytest.approx(3.07, abs=0.005)

    # Those walks were others, so each margin is about three standard errors of the gap.
    walks = tables["walks"]
    assert walks[["carry", "timing"]].mean().tolist() == pytest.approx([-0.6, 2.7], abs=0.3)
    assert (walks["cost_ratio"] <= 96.893).mean() == pytest.approx(0.31, abs=0.06)
    np.testing.assert_allclose(
        walks["carry"] + walks["timing"], 100 - walks["cost_ratio"], atol=1e-9
    )

    means = tables["forecasts"].query("window == 'evaluation' and lead == 3")
    errors = means["price"].shift(-3) - means["mean"]
    no_change = means["price"].shift(-3) - means["price"]
    ratio = tables["accuracy"].set_index(["span", "fit", "lead"])["error_ratio"]
    expected = np.sqrt((errors**2).mean() / (no_change**2).mean())
    assert ratio["evaluation", "real_time", 3] == pytest.approx(expected)


def test_every_policy_gets_the_same_test(config, tmp_path):
    (tmp_path / "mine.py").write_text(OWN_POLICIES)
    names = [f"{tmp_path / 'mine.py'}:{name}" for name in ("full_cover", "twin")]
    tables = tables_of(config | {"replicates": 5, "extra_policies": names, "placebo": {"paths": 1}})
    table = tables["attribution"]
    costed = table.query("span == 'evaluation' and policy != 'full_cover'").merge(tables["fits"])
    assert len(costed) == 9
    np.testing.assert_allclose(costed["saving"], 100 - costed["cost_ratio"], atol=1e-9)
    assert (table["low"].isna() == (table["fit"] == "in_sample")).all()

    rows = table.query("fit == 'real_time'").set_index(["policy", "span"]).select_dtypes("number")
    rows = rows.drop(columns="risk_weight")
    for own, built_in in [("twin", "revised"), ("full_cover (own)", "full_cover")]:
        assert list(rows.loc[own].index) == ["evaluation", "later"]
        np.testing.assert_allclose(rows.loc[own], rows.loc[built_in], atol=1e-6)


def test_prices_that_end_with_the_study_have_no_later_rows(config):
    ended = SERIES | {"quotes": SERIES["quotes"].query("month <= '2012-12'")}
    changes = {"extra_policies": ["recommended"], "placebo": {"paths": 1}}
    table = tables_of(config | FIXED | changes, ended)["attribution"]
    assert set(table["span"]) == {"evaluation"} and "recommended" in set(table["policy"])


@pytest.mark.parametrize("seed", range(20))
def test_the_two_parts_add_up_to_the_costs_saved(seed):
    random = np.random.default_rng(seed)
    months, holding_cost = int(random.integers(2, 50)), random.uniform(0, 2)
    prices, demands = random.uniform(10, 90, months), random.uniform(0, 150, (months, 3))
    policy = Allowances("any", random.uniform(0, 200, (months, 4)), earmarks=seed % 2)
    bill = (prices @ demands).mean()
    cost = sum(simulate(policy, demands).costs(prices, holding_cost)).mean()
    split = StockPath.of(policy, demands, prices, holding_cost).split()
    assert split["carry"] + split["timing"] == pytest.approx(100 * (1 - cost / bill), abs=1e-9)


def test_the_interval_for_timing_seldom_finds_any_in_a_random_walk():
    random, findings = np.random.default_rng(0), 0
    for _ in range(300):
        prices = 50 * np.exp(random.normal(0.005, 0.08, 138).cumsum())
        # The buyer holds stock after a rise, and so uses only the past.
        stocks = np.append(300.0 * (np.diff(prices, prepend=50) > 0)[:-1], 0)
        path = StockPath(stocks, np.full(138, 100.0), prices, 0.4)
        findings += abs(path.split()["timing"]) > path.timing_margin()
    assert 1 <= findings <= 21


def test_a_walk_has_the_real_ends_and_spread_and_the_momentum_of_an_average():
    prices = by_month(SERIES["quotes"], "price")["1992-01":"2012-06"].to_numpy()
    paths = np.array([averaged_walk(prices, 24, 2013, "wti", path) for path in range(200)])
    assert (paths[:, :25] == prices[:25]).all()
    np.testing.assert_allclose(paths[:, -1], prices[-1])
    changes = np.diff(np.log(paths[:, 24:]))
    assert changes.std() == pytest.approx(np.diff(np.log(prices[24:])).std(), rel=0.02)
    # Working (1960) gives a quarter.
    momentum = np.mean([pd.Series(row).autocorr() for row in changes])
    assert momentum == pytest.approx(0.25, abs=0.025)


def test_the_articles_reading_is_the_default_one(settings):
    for key, expected in DEFAULT_READING.items():
        value = settings.model_dump(mode="json")
        for name in key.split("."):
            value = value[name]
        assert value == expected, key
