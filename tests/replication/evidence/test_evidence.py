"""The measures, the verdicts and the audit, on the snapshot."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pingouin
import pytest
from conftest import ROOT

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.csv_tables import read_table
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import read_file
from forwardbuy.replication.analysis.summary import at_choice, choose_weights, summarise
from forwardbuy.replication.config.settings import Windows, resolve_config
from forwardbuy.replication.evidence.claims import FINGERPRINTS, departures, judge_claims
from forwardbuy.replication.evidence.headlines import compare_headlines
from forwardbuy.replication.evidence.ledger_checks import (
    audit_summary,
    ledger_balances,
    resolve_decisions,
)
from forwardbuy.replication.evidence.seeds import CostGrid, Repetition, measure
from forwardbuy.replication.experiment.demand import draw_demands
from forwardbuy.replication.experiment.fits import fit_window
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.solutions import solve_windows
from forwardbuy.replication.experiment.window import Experiment, by_window
from forwardbuy.replication.studies import readings

WINDOWS = Windows(
    history_start="1992-01",
    study_start="1994-01",
    tuning=("1999-01", "2000-12"),
    evaluation=("2001-01", "2003-12"),
)


class Study:
    def __init__(self, settings):
        self.settings, self.weights = settings, RiskWeights.from_config(settings)
        self.repetition = Repetition(
            range(2013, 2016), 20, settings.demand, "shared", self.weights, "smallest"
        )
        self.prices = read_file(ROOT / "data/snapshot/MCOILWTICO.csv", ReadOptions()).prices
        self.outlooks = {
            window: fit_window(self.prices, window, WINDOWS, "in_sample", settings.forecast, 6)[0]
            for window in ("tuning", "evaluation")
        }
        self.solutions = solve_windows(self.outlooks, 0.2, "backward")

    def run(self, window, seed=2013):
        experiment = Experiment.from_solutions(self.solutions, window, self.weights)
        shape = len(experiment.months), range(20)
        return experiment, draw_demands(seed, f"wti/{window}", *shape, self.settings.demand)


@pytest.fixture(scope="module")
def study(settings):
    return Study(settings)


@pytest.mark.parametrize(
    ("original", "revised", "answer"), [(98, 97, "yes"), (99, 97, "no"), (97, 99, "no")]
)
def test_both_must_pay_less_than_golabi_at_their_tuned_weights(study, original, revised, answer):
    paid = {("no_forward", np.nan): 100, ("golabi", np.nan): 99}
    tuned = {("original", 50): original, ("revised", 100): revised}
    for policy in ("original", "revised"):
        paid |= {(policy, k): tuned.get((policy, k), 200) for k in study.weights.grid}
    purchase = np.array(list(paid.values()), float)[:, None] * np.ones(2)
    tuning_total = np.array([0.0 if key in tuned else 1.0 for key in paid])
    holding = 1000 - purchase  # Every total is the same, so only purchases can decide.
    costs = CostGrid(list(paid), purchase, holding, tuning_total, study.weights, "smallest")
    assert measure(costs)["both_pay_less_tuned"] == answer


def test_a_repeat_is_the_workflow_under_that_seed(study):
    repeat = study.repetition.measures(by_window(study.solutions, study.weights), "wti").iloc[2]
    tuning, costs = (
        Experiment.costs(*study.run(window, 2015)) for window in ("tuning", "evaluation")
    )
    shuffled = (table.sample(frac=1, random_state=0) for table in (costs, summarise(tuning)))
    measured = measure(CostGrid.from_tables(*shuffled, study.weights, "smallest"))
    assert {"seed": 2015, **measured} == pytest.approx(repeat.to_dict())
    defaults = {"no_forward": np.nan, "golabi": np.nan, **study.weights.published}
    weights = choose_weights(summarise(tuning), defaults, study.weights.grid, "smallest")
    chosen = at_choice(costs, weights, "published")
    assert repeat["anova_f"] == pytest.approx(
        pingouin.anova(chosen, "total_cost", "policy")["F"].item()
    )
    assert repeat["tuned_weight_revised"] == weights["risk_weight"].iloc[-1]
    summary = summarise(costs).query("policy == 'revised'").set_index("risk_weight")
    assert repeat["least_variation_weight"] == summary["variation"].idxmin()
    means = chosen.groupby("policy")["total_cost"].mean()
    assert repeat["cost_order"] == " > ".join(means.sort_values(ascending=False).index)
    assert set(read_table(ROOT / "config/claims.csv")["measure"]) <= set(repeat.index)


@pytest.mark.parametrize(
    ("rule", "level", "paper", "values", "verdict"),
    [
        ("range", 0.95, "97", np.arange(101.0), "replicated"),
        ("range", 0.95, "98", np.arange(101.0), "replicated"),
        ("range", 0.95, "98.0", np.arange(101.0), "not replicated"),
        ("range", 0.95, "1", [np.nan], "not run"),
        ("occurs", 0.05, "5", [5.0] + [1.0] * 19, "replicated"),
        ("occurs", 0.05, "5", [5.0] + [1.0] * 20, "not replicated"),
        ("majority", 0.5, "yes", ["yes", "yes", "no"], "replicated"),
        ("majority", 0.5, "yes", ["yes", "no"], "not replicated"),
    ],
)
def test_rules(rule, level, paper, values, verdict):
    row = {
        "claim": "c",
        "commodity": "wti",
        "measure": "m",
        "paper": paper,
        "rule": rule,
        "level": level,
    }
    judged = judge_claims(
        pd.DataFrame([row]), {"wti": {"m": values[0]}}, {"wti": pd.DataFrame({"m": values})}, []
    )
    assert judged["verdict"].item() == verdict


@pytest.mark.parametrize(
    ("change", "keys", "touched", "spared"),
    [
        ({}, [], [], ["anova_f"]),
        ({"fit": "real_time", "seed": 1, "tie_break": "largest"}, [], [], ["anova_f"]),
        ({"horizon": 1}, ["horizon"], ["anova_f", "w_golabi", "cost_order"], []),
        ({"replicates": 9}, ["replicates"], [], ["anova_f"]),
        (
            {"risk_weights": [2, 3]},
            ["risk_weights"],
            ["cheapest_weight", "tuned_weight_revised"],
            ["anova_f"],
        ),
        (
            {"published_risk_weights": {"original": 1, "revised": 10}},
            ["published_risk_weights.revised"],
            ["anova_f", "cost_order", "w_revised", "revised_pays_less"],
            ["ratio_golabi", "w_original", "tuned_weight_revised"],
        ),
    ],
)
def test_a_departure_touches_its_claims_and_no_others(config, change, keys, touched, spared):
    departed = departures(resolve_config(config | change), {})
    assert [departure.key for departure in departed] == keys
    assert [
        m for m in touched + spared if any(departure.touches("wti", m) for departure in departed)
    ] == touched


def test_a_file_of_ones_own_departs_unless_it_has_the_papers_values(config, settings):
    known = {"deflator": settings.deflator, **settings.commodities}
    assert {name: series.reference.fingerprint for name, series in known.items()} == FINGERPRINTS
    config["commodities"]["wti"]["file"] = "oil.csv"
    assert departures(resolve_config(config), FINGERPRINTS) == []
    [departure] = departures(resolve_config(config), {"wti": "other"})
    assert departure.touches("wti", "anova_f") and not departure.touches("aluminium", "anova_f")


@pytest.mark.parametrize("fault", [None, "order", "stock"])
def test_audit_passes_a_true_ledger_and_fails_a_false_one(study, fault):
    experiment, demands = study.run("evaluation")
    ledger = experiment.ledger(demands, 2)
    if fault:
        ledger[fault] += 0.01
    decisions = resolve_decisions(
        ledger, experiment, study.outlooks["evaluation"], study.weights, 40, 0
    )
    balances = ledger_balances(ledger, experiment.costs(demands), 0.2)
    if fault:
        assert decisions["difference"].max() > 0.009
        with pytest.raises(ForwardbuyError, match="audit failed"):
            audit_summary({"wti": decisions}, {"wti": balances}, 1e-4)
    else:
        assert len(audit_summary({"wti": decisions}, {"wti": balances}, 1e-8)) == 6


def test_changed_headlines_are_refused():
    expected = read_table(ROOT / "tests/expected_headlines.csv", as_text=True)
    sources = pd.DataFrame({"series": ["wti", "aluminium"], "origin": "file"})
    compare_headlines(expected, expected, expected[:0], sources)
    for changed in (expected.iloc[1:], expected.replace("not replicated", "replicated")):
        with pytest.raises(ForwardbuyError, match="have changed"):
            compare_headlines(changed, expected, expected, sources)


def test_the_tonne_reading_equals_a_run_on_prices_per_tonne(study, monkeypatch):
    narrow = {name: values[:1] for name, values in readings.CHOICES.items()}
    monkeypatch.setattr(readings, "CHOICES", narrow | {"aluminium_unit": ("kg", "tonne")})
    tables = []
    for scale in (0.001, 1):
        prices = pd.DataFrame({"month": study.prices.index, "real": study.prices * 50 * scale})
        tables.append(
            readings.run_readings(
                prices,
                "aluminium",
                "in_sample",
                windows=WINDOWS,
                scale=scale,
                forecast=study.settings.forecast,
                horizon=6,
                holding_rate=0.1,
                repetition=replace(study.repetition, seeds=range(1)),
            )
        )
    pd.testing.assert_frame_equal(*tables)
    assert tables[0]["ratio_revised"].nunique() == 2
    ranking = readings.rank_readings(
        tables[0], read_table(ROOT / "config/claims.csv", True), study.weights.grid
    )
    assert ranking["distance"].is_monotonic_increasing
