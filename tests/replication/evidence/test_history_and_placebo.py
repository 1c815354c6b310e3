"""The start of history and the placebo, against independent values and the run's own engine."""

import runpy

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from scipy import stats

from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import read_file
from forwardbuy.model.intervals import saving_interval
from forwardbuy.model.policies import simulate
from forwardbuy.model.prices import by_month, price_table, real_price_table
from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.config.settings import resolve_config
from forwardbuy.replication.evidence.headlines import saves_significantly
from forwardbuy.replication.evidence.placebo import placebo_table, shuffled
from forwardbuy.replication.experiment.demand import DemandDraws, demand_table, paths_for
from forwardbuy.replication.experiment.earlier_months import history_starts
from forwardbuy.replication.experiment.fits import fit_window, window_months
from forwardbuy.replication.experiment.parameters import RiskWeights, holding_cost_of
from forwardbuy.replication.experiment.solutions import golabi_outlooks, solve_windows
from forwardbuy.replication.experiment.window import Experiment

FIXED = {"demand": {"low": 100, "high": 100}, "replicates": 2}
# From an independent implementation, at a fixed demand. The bases are study, tuning, evaluation.
OIL = {
    "1986-01": [98.756, 97.756, 99.478],
    "1988-01": [98.647, 97.682, 99.202],
    "1990-01": [98.780, 97.805, 99.318],
    "1992-01": [100.663, 99.334, 101.441],
    "1994-01": [100.486, 99.437, 101.201],
    "1996-01": [100.329, 99.091, 100.985],
    "1998-01": [99.969, 98.867, 100.761],
}
SHORT = {"tuning": ["1999-01", "2000-12"], "evaluation": ["2001-07", "2004-12"]}
READINGS = [
    {},
    {"demand_draws": "independent", "holding_base": "nominal", "golabi_nesting": "forward"},
    {"horizon": 12, "forecast": {"lags": 2, "method": "direct"}, "golabi_window": 24},
    {"horizon": 1, "holding_base": "tuning", "holding_rate": 0.02, "forecast": {"constant": False}},
    {"published_risk_weights": {"original": 3, "revised": 0}, "demand": {"low": 0, "high": 20}},
]


@pytest.fixture(scope="module")
def oil():
    codes = "MCOILWTICO", "PPIACO"
    return [read_file(ROOT / f"data/snapshot/{c}.csv", ReadOptions(c)).prices for c in codes]


def configured(config, *changes):
    for change in changes:
        for key, value in change.items():
            config[key] = config[key] | value if isinstance(value, dict) else value
    return resolve_config(config)


def real_prices(oil, settings):
    windows = settings.windows
    return real_price_table(*oil, "2009-01", 1, windows.history_start, windows.evaluation[1])


def draws(settings):
    months = len(window_months(settings.windows, "evaluation"))
    drawn = DemandDraws.from_config(settings, "wti", "evaluation", months)
    return drawn.of_each(POLICIES, range(settings.replicates))


def history(oil, settings):
    months = window_months(settings.windows, "evaluation")
    tables = {name: demand_table(paths, months) for name, paths in draws(settings).items()}
    shared = tables.pop("no_forward")
    own = pd.concat(t.assign(policy=name) for name, t in tables.items()) if tables else None
    run = runpy.run_path(str(ROOT / "scripts/vary_history.py"))["run"]
    return run("wti", *map(price_table, oil), shared, own, settings)["history"]


def by_the_runs_engine(prices, settings, fit, base):
    """The paper's four policies at the published k, by statsmodels and CVXOPT."""
    real, windows = by_month(prices, "real"), settings.windows
    outlook, _ = fit_window(real, "evaluation", windows, fit, settings.forecast, settings.horizon)
    cost = holding_cost_of(prices, settings.holding_rate, base, windows)
    recent = golabi_outlooks({"w": outlook}, real, settings.golabi_window)
    solved = solve_windows({"w": outlook}, cost, settings.golabi_nesting, recent)
    weights = RiskWeights.from_config(settings)
    published = RiskWeights([], weights.published, weights.mean_demand)
    return Experiment.from_solutions(solved, "w", published)


def test_the_starts_of_history_on_oil_have_the_independent_values(oil, config):
    table = history(oil, configured(config, FIXED))
    ratios = table.pivot(index="history_start", columns="holding_base", values="cost_ratio")
    assert list(ratios.index) == list(OIL)
    by_base = ratios[["study", "tuning", "evaluation"]].to_numpy()
    np.testing.assert_allclose(by_base, list(OIL.values()), rtol=0, atol=0.00051)
    assert (table["cost_ratio"] < 100).sum() == 14


@pytest.mark.parametrize("reading", READINGS)
def test_the_configured_start_is_the_runs_own_fit_in_real_time(oil, config, reading):
    windows = SHORT | {"history_start": "1991-05"}
    settings = configured(config, {"windows": windows, "replicates": 6}, reading)
    table = history(oil, settings).set_index(["history_start", "holding_base"])
    row, demands = table.loc["1991-05", "tuning"], draws(settings)
    experiment = by_the_runs_engine(real_prices(oil, settings), settings, "real_time", "tuning")
    means = experiment.cost_array(demands).sum(axis=0).mean(axis=1)
    assert row["cost_ratio"] == pytest.approx(100 * means[3] / means[0], rel=1e-9)

    # Each month's saving is its bill, less its outlay, plus the change in the stock's value.
    met, prices = paths_for(demands, "revised"), experiment.prices
    orders, stocks = (part.mean(axis=1) for part in simulate(experiment.policies[3], met))
    bills, outlays = prices * met.mean(axis=1), prices * orders + experiment.holding_cost * stocks
    savings = bills - outlays + np.diff(prices * stocks, prepend=0)
    least, most = saving_interval(savings[:, None], bills[:, None])
    assert row["high"] - row["cost_ratio"] == pytest.approx((most - least) / 2)
    assert row["cost_ratio"] - row["low"] == pytest.approx((most - least) / 2)


def test_a_start_needs_enough_months_for_the_lags_and_an_interval_needs_36(oil, config):
    windows = SHORT | {"evaluation": ["2001-01", "2001-06"]}
    table = history(oil, configured(config, FIXED, {"windows": windows, "forecast": {"lags": 18}}))
    assert table["history_start"].max() == "1996-01"
    assert table[["low", "high"]].isna().all(axis=None)


@pytest.mark.parametrize("series", [0, 1])
@pytest.mark.parametrize(("factor", "accepted"), [(np.nan, "1990"), (0, "1990"), (20, "1986")])
def test_no_start_lies_before_a_gap_or_a_typo(oil, settings, series, factor, accepted):
    changed = [each.copy() for each in oil]
    changed[series]["1989-03"] *= factor
    assert history_starts(*changed, settings.windows, accept=False)[0] == "1990-01"
    assert history_starts(*changed, settings.windows, accept=True)[0] == f"{accepted}-01"


def test_a_shuffle_keeps_the_changes_and_both_ends(oil):
    prices = oil[0].to_numpy()
    path = shuffled(prices, 24, 2013, "wti", 1)
    assert (path[:25] == prices[:25]).all() and path[-1] == pytest.approx(prices[-1])
    assert np.sort(path[1:] / path[:-1]) == pytest.approx(np.sort(prices[1:] / prices[:-1]))
    assert (path == shuffled(prices, 24, 2013, "wti", 1)).all()
    for other in [(1, "wti", 1), (2013, "tin", 1), (2013, "wti", 2)]:
        assert not np.allclose(path, shuffled(prices, 24, *other))


@pytest.mark.parametrize("reading", READINGS)
def test_a_shuffle_gets_what_a_run_on_its_prices_would(oil, config, reading):
    small = {"windows": SHORT, "replicates": 6, "placebo": {"paths": 3}}
    settings = configured(config, small, reading)
    prices, demands = real_prices(oil, settings), draws(settings)
    for row in placebo_table(prices, demands, "wti", settings).itertuples():
        path = shuffled(prices["real"].to_numpy(), 24, settings.seed, "wti", row.path)
        table = prices.assign(real=path, nominal=path * prices["nominal"] / prices["real"])
        experiment = by_the_runs_engine(table, settings, "in_sample", settings.holding_base)
        totals = experiment.cost_array(demands).sum(axis=0)
        assert row.cost_ratio == pytest.approx(100 * totals[3].mean() / totals[0].mean(), rel=1e-9)
        assert row.anova_p == pytest.approx(stats.f_oneway(*totals).pvalue, rel=1e-6)


def test_the_placebo_on_oil_agrees_with_an_independent_one(oil, config):
    """Those shuffles were others, so each margin is about three standard errors of the gap."""
    settings = configured(config)
    prices = real_prices(oil, settings)
    drawn = placebo_table(prices, draws(settings), "wti", settings)
    assert saves_significantly(drawn).mean() == pytest.approx(0.74, abs=0.13)

    settings = configured(config, FIXED, {"placebo": {"paths": 1000}})
    table = placebo_table(prices, draws(settings), "wti", settings)
    ratios = table["cost_ratio"]
    assert ratios.mean() == pytest.approx(98.66, abs=0.25)
    assert ratios.quantile([0.05, 0.95]).tolist() == pytest.approx([95.75, 101.73], abs=0.7)
    assert (ratios < 100).mean() == pytest.approx(0.81, abs=0.05)
    assert (ratios <= 96.893).mean() == pytest.approx(0.13, abs=0.045)
    assert table["anova_p"].isna().all()


def test_flat_prices_save_nothing_and_two_replicates_have_no_anova(oil, config):
    flat = [pd.Series(40.0, series.index) for series in oil]
    settings = configured(config, {"windows": SHORT, "replicates": 2, "placebo": {"paths": 2}})
    assert (history(flat, settings)[["cost_ratio", "low", "high"]] == 100).all(axis=None)
    table = placebo_table(real_prices(flat, settings), draws(settings), "wti", settings)
    assert (table["cost_ratio"] == 100).all() and table["anova_p"].isna().all()
