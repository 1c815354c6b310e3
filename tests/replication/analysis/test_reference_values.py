"""Values from an independent implementation, with demand fixed at 100."""

from types import SimpleNamespace

import numpy as np
import pytest
from conftest import ROOT

from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import read_file
from forwardbuy.model.prices import by_month, real_price_table
from forwardbuy.replication.analysis.summary import summarise
from forwardbuy.replication.experiment.fits import fit_window
from forwardbuy.replication.experiment.parameters import RiskWeights, holding_cost_of
from forwardbuy.replication.experiment.solutions import solve_windows
from forwardbuy.replication.experiment.window import Experiment

WTI = {
    "real": [21.6048, 111.1092, 70.5193],
    "h": (0.402307, 6),
    "coefficients": [1.1401, 1.2694, -0.1724],
    "variance": (14.7645, 4),
    "allowances": ([60.5644, 59.7748], 4),
    "no_forward": 841_206.58,
    "golabi": 99.239,
    "original": 97.217,
    "revised": [98.083, 97.334, 96.893, 100.419],
    "real_time": 100.663,
}
ALUMINIUM = {
    "real": [1.6818, 2.5555, 1.6156],
    "h": (0.0171701, 7),
    "coefficients": [0.1399, 1.1379, -0.1733],
    "variance": (0.00906799, 8),
    "allowances": ([1757.25, 1678.59], 2),
    "no_forward": 28_385.44,
    "golabi": 99.655,
    "original": 99.510,
    "revised": [99.528, 99.510, 99.471, 103.406],
    "real_time": 99.598,
}


def printed(value, decimals):
    return pytest.approx(value, abs=0.51 * 10**-decimals)


def read(path, code):
    return read_file(path, ReadOptions(code)).prices


@pytest.fixture(scope="module", params=["snapshot", "wti", "aluminium"])
def case(request, settings):
    if request.param == "snapshot":
        folder = ROOT / "data" / "snapshot"
        quotes, scale, expected = read(folder / "MCOILWTICO.csv", "MCOILWTICO"), 1, WTI
    else:
        folder = request.getfixturevalue("shared") / "raw"
        if request.param == "wti":
            quotes, scale, expected = read(folder / "RWTCm.xls", "RWTC"), 1, WTI
        else:
            quotes, scale, expected = read(folder / "external-data.xls", "PALUM"), 1e-3, ALUMINIUM
    windows = settings.windows
    table = real_price_table(
        quotes, read(folder / "PPIACO.csv", "PPIACO"), "2009-01", scale, "1992-01", "2012-06"
    )
    real, cost = by_month(table, "real"), holding_cost_of(table, 0.1, "study", windows)

    def run(fit):
        outlook, fits = fit_window(real, "evaluation", windows, fit, settings.forecast, 6)
        solved = solve_windows({"w": outlook}, cost, "backward")
        experiment = Experiment.from_solutions(solved, "w", RiskWeights([0, 1, 5, 1000], {}, 100))
        summary = summarise(experiment.costs(np.full((138, 1), 100.0))).set_index("policy")
        return SimpleNamespace(outlook=outlook, fits=fits, solved=solved, summary=summary)

    return SimpleNamespace(real=real, cost=cost, run=run, expected=expected)


def test_real_prices_and_holding_cost(case):
    prices = [case.real[month] for month in ("1994-01", "2008-07", "2012-06")]
    assert prices == printed(case.expected["real"], 4)
    assert case.cost == printed(*case.expected["h"])


def test_in_sample_fit_programs_and_costs(case):
    result, expected = case.run("in_sample"), case.expected
    fitted = result.fits["1994-01", "2012-06"]
    assert fitted.coefficients[:3] == printed(expected["coefficients"], 4)
    assert fitted.covariance[0, 0] == printed(*expected["variance"])
    allowances = result.solved["waiting_index"].to_numpy()[:2] / (5 / 100**2)
    assert allowances == printed(*expected["allowances"])
    ratios = result.summary["cost_ratio"]
    assert result.summary.loc["no_forward", "total_cost"] == printed(expected["no_forward"], 2)
    assert ratios["golabi"] == printed(expected["golabi"], 3)
    assert ratios["original"].iloc[1] == printed(expected["original"], 3)
    assert ratios["revised"].to_numpy() == printed(expected["revised"], 3)


def test_real_time_cost(case):
    ratios = case.run("real_time").summary["cost_ratio"]
    assert ratios["revised"].iloc[2] == printed(case.expected["real_time"], 3)
