"""Other holding costs, and the months after the paper's last."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from scipy.optimize import nnls

from forwardbuy.files.csv_tables import write_table
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import read_file
from forwardbuy.model.forecasts import Autoregression
from forwardbuy.model.prices import by_month, price_table, real_price_table
from forwardbuy.replication.evidence.robustness import (
    RATES,
    after_publication,
    base_prices,
    break_even_rate,
    break_even_table,
    holding_table,
    revised_ratio,
)
from forwardbuy.replication.evidence.savings import compare_fits
from forwardbuy.replication.experiment.fits import fit_window
from forwardbuy.replication.experiment.later_years import LaterYears
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.solutions import solve_windows
from forwardbuy.replication.figures.holding import draw_holding, holding_numbers
from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.tables.evidence import AFTER_PUBLICATION
from forwardbuy.replication.tables.reader import in_key_order, read_declared

WEIGHTS = RiskWeights((), {"original": 1, "revised": 5}, 100.0)
FIXED_DEMAND = np.full((138, 1), 100.0)
WTI_HOLDING_COST = 0.402307
# From an independent implementation: in sample and in real time, at 10% and a fixed demand.
WTI = {"study": (96.893, 100.663), "tuning": (95.606, 99.334), "evaluation": (97.659, 101.441)}
ALUMINIUM = {"study": (99.471, 99.598), "tuning": (99.472, 99.598), "evaluation": (99.467, 99.597)}


def later_years(nominal, index, settings):
    return LaterYears.from_sources(price_table(nominal), price_table(index), "wti", settings)


def study_of(path, code, scale, settings):
    nominal = read_file(path, ReadOptions(code)).prices * scale
    index = read_file(path.parent / "PPIACO.csv", ReadOptions("PPIACO")).prices
    table = real_price_table(nominal, index, "2009-01", 1, "1992-01", "2012-06")
    real, windows = by_month(table, "real"), settings.windows
    outlooks = {
        fit: fit_window(real, "evaluation", windows, fit, settings.forecast, 6)[0]
        for fit in ("in_sample", "real_time")
    }
    return SimpleNamespace(
        nominal=nominal,
        index=index,
        real=later_years(nominal, index, settings).prices,
        outlooks=outlooks,
        means=base_prices(table, windows),
    )


@pytest.fixture(scope="module")
def wti(settings):
    return study_of(ROOT / "data/snapshot/MCOILWTICO.csv", "MCOILWTICO", 1, settings)


@pytest.fixture(scope="module")
def holding(wti):
    return holding_table(wti.outlooks, wti.means, 0.12, FIXED_DEMAND, WEIGHTS)


def later(prices, settings):
    years = later_years(prices, pd.Series(1.0, prices.index), settings)
    return after_publication(years.outlook(Autoregression(), 6), WTI_HOLDING_COST, WEIGHTS)


def test_oil_has_the_reference_costs_on_each_base(holding):
    assert set(holding["holding_rate"]) == {*RATES, 0.12}
    for base, expected in WTI.items():
        rows = holding[(holding["holding_base"] == base) & (holding["holding_rate"] == 0.1)]
        assert rows["cost_ratio"].tolist() == pytest.approx(expected, abs=5.1e-4)


def test_aluminium_has_the_reference_costs_on_each_base(shared, settings):
    study = study_of(shared / "raw/external-data.xls", "PALUM", 1e-3, settings)
    for base, expected in ALUMINIUM.items():
        ratios = [
            revised_ratio(outlook, study.means[base] * 0.1 / 12, FIXED_DEMAND, WEIGHTS)
            for outlook in study.outlooks.values()
        ]
        assert ratios == pytest.approx(expected, abs=5.1e-4)


def test_oil_breaks_even_at_the_reference_rate(wti, holding):
    table = break_even_table(holding, wti.means).set_index(["fit", "holding_base"])
    mean_price, rate = table.loc["real_time", "study"]
    assert mean_price * 0.1 / 12 == pytest.approx(WTI_HOLDING_COST, abs=1e-6)
    assert rate == pytest.approx(0.079, abs=5e-4)


@pytest.mark.parametrize("policies", [["no_forward"], ["no_forward", "revised"]])
def test_the_cost_is_that_of_the_two_fits_on_shared_or_separate_demands(wti, policies):
    random, outlook = np.random.default_rng(1), wti.outlooks["real_time"]
    demands = {name: random.uniform(50, 150, (138, 5)) for name in policies}
    solutions = solve_windows({"evaluation": outlook}, WTI_HOLDING_COST, "backward")
    fits = compare_fits({"real_time": solutions}, demands, WEIGHTS, None).set_index("policy")
    ratio = revised_ratio(outlook, WTI_HOLDING_COST, demands, WEIGHTS)
    assert ratio == pytest.approx(fits["cost_ratio"]["revised"], rel=1e-12)


@pytest.mark.parametrize(
    ("ratios", "expected"),
    [
        ([99, 103, 98, 102], 0.125),
        ([99, 100, 100, 100], 0.2),
        ([97, 98, 99, 99.9], np.nan),
        ([101, 102, 101, 100], np.nan),
    ],
)
def test_the_break_even_rate_is_the_first_rise_to_100(ratios, expected):
    curve = pd.DataFrame({"holding_rate": [0.1, 0.2, 0.3, 0.4], "cost_ratio": ratios})
    assert break_even_rate(curve) == pytest.approx(expected, nan_ok=True)


def test_the_later_costs_are_those_of_a_plain_loop(wti, settings):
    prices = wti.real[:"2015-12"]
    months, table = prices["2012-07":].index, later(prices, settings).set_index("policy")
    for policy, risk_weight in WEIGHTS.published.items():
        stock, cost, earmarked = 0.0, 0.0, {}
        for month in months:
            horizon = min(6, (months[-1] - month).n)
            mean, covariance = Autoregression()(prices[:month], 6)
            gains = prices[month] + WTI_HOLDING_COST * np.arange(1, 7) - mean
            if policy == "revised":
                earmarked = {}
            for lead in range(1, horizon + 1):
                # The unbought amounts y ≥ 0 minimise λ·yᵀΣy − gᵀy, which is least squares.
                root = np.linalg.cholesky(2 * risk_weight / 100**2 * covariance[:lead, :lead])
                unbought = nnls(root.T, np.linalg.solve(root, gains[:lead]))[0].sum()
                earmarked[month + lead] = max(earmarked.get(month + lead, 0), 100 - unbought)
            target = 100 + sum(amount for due, amount in earmarked.items() if due > month)
            order = max(target - stock, 0)
            stock += order - 100
            cost += prices[month] * order + WTI_HOLDING_COST * stock
        row = table.loc[policy]
        assert row["cost_ratio"] == pytest.approx(cost / prices[months].sum(), abs=1e-4)
        assert row["low"] < row["cost_ratio"] < row["high"]
        assert row[["risk_weight", "first", "last"]].tolist() == [risk_weight, "2012-07", "2015-12"]


def test_later_decisions_do_not_look_ahead(wti):
    prices = wti.real[:"2015-12"]
    changed = prices.where(prices.index <= "2014-06", prices * 2)
    months = prices["2012-07":].index
    before, after = (
        LaterYears(series, months).outlook(Autoregression(), 6).means
        for series in (prices, changed)
    )
    is_past = months <= "2014-06"
    np.testing.assert_array_equal(before[is_past], after[is_past])
    assert not np.allclose(before, after, atol=1)


@pytest.mark.parametrize(
    ("last", "rows", "intervals"),
    [("2012-06", 0, 0), ("2013-05", 0, 0), ("2013-06", 2, 0), ("2015-05", 2, 0), ("2015-06", 2, 2)],
)
def test_a_short_span_has_no_interval_or_no_rows(wti, settings, tmp_path, last, rows, intervals):
    table = in_key_order(later(wti.real[:last], settings), AFTER_PUBLICATION, "the table")
    write_table(table, tmp_path / "table.csv")
    saved = read_declared(tmp_path / "table.csv", AFTER_PUBLICATION)
    assert (len(saved), saved["low"].count(), saved["high"].count()) == (rows, intervals, intervals)


def test_the_later_months_stop_at_a_gap_in_either_series(wti, settings):
    gap = pd.Period("2016-03", "M")
    for nominal, index in (
        (wti.nominal.drop(gap), wti.index),
        (wti.nominal, wti.index.drop(gap)),
        (wti.nominal.where(wti.nominal.index != gap, -1), wti.index),
    ):
        prices = later_years(nominal, index, settings).prices
        assert prices.equals(wti.real["1992-01":"2016-02"])


@pytest.mark.parametrize(("count", "base", "marks"), [(1, "nominal", []), (3, "study", ["7.9%"])])
def test_the_figure_has_a_panel_for_each_commodity(wti, holding, tmp_path, count, base, marks):
    labels, rates = ["A", "B", "C"][:count], break_even_table(holding, wti.means)
    numbers = holding_numbers(
        dict.fromkeys(labels, holding), dict.fromkeys(labels, rates), base, 0.1
    )
    figure = draw_holding(numbers, {label: label for label in labels})
    save(figure, [tmp_path / "holding.pdf"])
    assert [axes.get_title("left") for axes in figure.axes] == labels
    assert [text.get_text() for text in figure.axes[0].texts] == marks
