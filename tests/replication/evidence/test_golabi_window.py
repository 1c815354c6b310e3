"""Golabi's rule on the recent prices, in place of a forecast."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import read_file
from forwardbuy.model.forecasts import RecentPrices
from forwardbuy.model.prices import by_month, real_price_table
from forwardbuy.replication.config.settings import resolve_config
from forwardbuy.replication.evidence.diagnosis import GolabiEvidence, diagnose
from forwardbuy.replication.evidence.probes import (
    TRIED_WINDOWS,
    probe_forecasts,
    vary_golabi_window,
)
from forwardbuy.replication.evidence.seeds import Repetition
from forwardbuy.replication.experiment.fits import fit_window
from forwardbuy.replication.experiment.parameters import WINDOWS, holding_cost_of
from forwardbuy.replication.experiment.solutions import golabi_outlooks, solve_windows
from forwardbuy.replication.experiment.window import by_window
from forwardbuy.replication.studies.readings import experiments_under
from forwardbuy.replication.studies.trials import Trial

# From an independent implementation: the cost at a fixed demand, for each of the tried windows.
REFERENCE = {
    "wti": ("RWTCm.xls", "RWTC", 1, [100.684, 100.401, 99.248, 99.139]),
    "aluminium": ("external-data.xls", "PALUM", 1e-3, [102.690, 102.605, 102.284, 101.608]),
}
FIXED_DEMAND = np.full((138, 1), 100.0)


class Case:
    """One commodity under the default config, with three seeds."""

    def __init__(self, name, folder, settings):
        file, code, scale, self.reference = REFERENCE[name]
        quotes = read_file(folder / file, ReadOptions(code)).prices
        index = read_file(folder / "PPIACO.csv", ReadOptions("PPIACO")).prices
        table = real_price_table(quotes, index, "2009-01", scale, "1992-01", "2012-06")
        self.name, self.prices = name, by_month(table, "real")
        self.cost = holding_cost_of(table, 0.1, "study", settings.windows)
        model = settings.windows, "in_sample", settings.forecast, 6
        self.outlooks = {window: fit_window(self.prices, window, *model)[0] for window in WINDOWS}
        self.repetition = replace(Repetition.from_config(settings), seeds=range(2013, 2016))

    def solutions(self, window):
        for_golabi = golabi_outlooks(self.outlooks, self.prices, window)
        return solve_windows(self.outlooks, self.cost, "backward", for_golabi)

    def experiments(self, window):
        return by_window(self.solutions(window), self.repetition.weights)


@pytest.fixture(scope="module", params=list(REFERENCE))
def case(request, settings):
    return Case(request.param, request.getfixturevalue("shared") / "raw", settings)


def test_the_costs_are_the_reference_values(case):
    for window, expected in zip(TRIED_WINDOWS, case.reference, strict=True):
        totals = case.experiments(window)["evaluation"].cost_array(FIXED_DEMAND).sum(axis=(0, 2))
        assert 100 * totals[1] / totals[0] == pytest.approx(expected, abs=0.00051)


def test_the_varied_windows_equal_the_seeds_under_that_window(case):
    varied = vary_golabi_window(
        case.solutions(None), case.prices, (12, 24), "backward", case.repetition, case.name
    )
    separate = replace(case.repetition, draws="independent")
    for window in (12, 24):
        rows = varied[varied["golabi_window"] == window].drop(columns="golabi_window")
        seeds = separate.measures(case.experiments(window), case.name)
        assert rows.to_dict("list") == seeds[rows.columns].to_dict("list")


def test_no_probe_moves_the_rule(case):
    one_seed = replace(case.repetition, seeds=range(1), replicates=5)
    tables = probe_forecasts(
        case.outlooks, case.solutions(24), FIXED_DEMAND, one_seed, case.name, "backward", 24
    )
    assert tables["probes"]["ratio_golabi"].nunique() == 1


def test_carried_stock_follows_the_window(case):
    for_golabi = golabi_outlooks(case.outlooks, case.prices, 24)
    carried = experiments_under(
        "carried_stock", case.outlooks, case.cost, "backward", case.repetition.weights, for_golabi
    )["evaluation"]
    alone = case.experiments(24)["evaluation"]
    assert np.array_equal(carried.policies[1].amounts[72:], alone.policies[1].amounts)


def test_the_studies_give_the_window_to_golabi_alone(settings):
    trial = Trial.from_config(settings.model_copy(update={"golabi_window": 24}))
    names = [policy.name for policy in trial.policies if policy.forecaster == RecentPrices(24)]
    assert names == ["golabi"]


@pytest.mark.parametrize(("window", "words"), [(1, "2"), (38, "only 37 months"), (2.5, "integer")])
def test_an_impossible_window_is_refused(settings, window, words):
    with pytest.raises(ForwardbuyError, match=f"golabi_window: .*{words}"):
        resolve_config(settings.model_dump() | {"golabi_window": window})


def test_the_longest_window_is_accepted_and_a_short_history_refused(settings):
    assert resolve_config(settings.model_dump() | {"golabi_window": 37}).golabi_window == 37
    with pytest.raises(ForwardbuyError, match="Shorten golabi_window"):
        RecentPrices(3)(pd.Series([1.0, 2.0]), 6)


@pytest.mark.parametrize(
    ("paper", "other_verdict", "cause", "words"),
    [
        ("50.0", "replicated", "another Golabi rule", "A window of 12 months does not fit"),
        ("99.0", "replicated", "unexplained", "reached by 2 of 101 seeds"),
        ("150.0", "replicated", "unexplained", "accounts for that."),
        ("50.0", "not judged", "unexplained", "accounts for that."),
    ],
)
def test_the_cause_needs_a_window_that_fits_every_number(paper, other_verdict, cause, words):
    common = {"claim": "", "commodity": "wti", "rule": "range", "level": 0.95, "ours": "1"}
    common |= {"seeds_low": 1.0, "verdict_shared": "", "verdict_independent": ""}
    verdicts = pd.DataFrame(
        [
            common | {"measure": "anova_f", "paper": paper, "verdict": "not replicated"},
            common | {"measure": "ratio_golabi", "paper": "99.5", "verdict": other_verdict},
        ]
    )
    seeds = pd.concat(
        pd.DataFrame({"golabi_window": window, "anova_f": np.arange(101.0), "ratio_golabi": ratio})
        for window, ratio in {12: 101.0, 24: 99.5}.items()
    )
    probes = pd.DataFrame({"foresight": [0.0], "variance_factor": 10.0, "anova_f": 1.0})
    limits = pd.DataFrame({"case": [], "cost_ratio": []})
    evidence = GolabiEvidence(verdicts, {"wti": seeds})
    [row] = diagnose(verdicts, {"wti": probes}, {"wti": limits}, 1000, evidence).itertuples()
    assert row.cause == cause
    assert words in row.diagnosis
