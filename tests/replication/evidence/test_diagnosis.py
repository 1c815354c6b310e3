"""Separate draws of demand, the further readings, and the causes of failed claims."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pypdf
import pytest
from click.testing import CliRunner
from workflow_runs import SMALL

from forwardbuy import example_prices
from forwardbuy.cli.main import main
from forwardbuy.model.policies import simulate
from forwardbuy.replication.evidence.claims import judge_under_both, spread_of_normality
from forwardbuy.replication.evidence.diagnosis import diagnose
from forwardbuy.replication.evidence.probes import probe_forecasts
from forwardbuy.replication.evidence.seeds import Repetition
from forwardbuy.replication.experiment.fits import fit_window
from forwardbuy.replication.experiment.parameters import WINDOWS
from forwardbuy.replication.experiment.solutions import solve_windows
from forwardbuy.replication.experiment.window import by_window
from forwardbuy.replication.studies.readings import experiments_under
from forwardbuy.replication.tables.catalogue import read_result

PRICES = example_prices()


@pytest.fixture(scope="module")
def outlooks(settings):
    model = "in_sample", settings.forecast, 6
    return {w: fit_window(PRICES, w, settings.windows, *model)[0] for w in WINDOWS}


@pytest.fixture(scope="module")
def repetition(settings):
    return replace(Repetition.from_config(settings), seeds=range(20), replicates=40)


@pytest.mark.slow
def test_a_run_with_independent_draws(built, tmp_path):
    project = built.copy(tmp_path)
    extra = {"extra_policies": ["examples/trend.py:trend"], "demand_draws": "independent"}
    project.run(config=SMALL | extra)

    def table(name, folder=project.folder):
        return read_result(f"results/wti/{name}.csv", folder)

    first = table("evaluation/ledger").query("month == '2001-01'")
    assert first["demand"].nunique() == first["policy"].nunique() == 5
    assert set(table("statistics/anova")["test"]) == {"one_way"}
    assert table("statistics/comparisons").empty
    assert table("seeds").equals(table("seeds_independent", built.folder))
    assert table("seeds_shared").equals(table("seeds", built.folder))
    assert table("seeds")["anova_f"][0] == pytest.approx(table("statistics/anova")["f"][0])
    text = " ".join(
        page.extract_text() for page in pypdf.PdfReader(project / "paper/replication.pdf").pages
    )
    assert "Bonferroni" not in text
    folder = str(project.folder)
    assert CliRunner().invoke(main, ["audit", folder]).exit_code == 0
    line = ["explain", folder, "--policy", "trend", "--month", "2001-01", "--json"]
    answer = json.loads(CliRunner().invoke(main, line).stdout)
    assert (answer["agrees"], answer["demand"]) == (True, first["demand"].iloc[-1])


def test_separate_draws_spread_the_four_w(outlooks, repetition):
    experiments = by_window(solve_windows(outlooks, 0.4, "backward"), repetition.weights)
    repeats = {
        d: {"wti": replace(repetition, draws=d).measures(experiments, "wti")}
        for d in ("shared", "independent")
    }
    beyond_shared = f"{repeats['shared']['wti']['ratio_golabi'].max() + 0.05:.3f}"
    rows = [("w_golabi", "0.950"), ("w_revised", "0.980"), ("ratio_golabi", beyond_shared)]
    claims = pd.DataFrame(rows, columns=["measure", "paper"]).assign(
        claim="", commodity="wti", rule="range", level="0.95"
    )
    verdicts = judge_under_both(
        claims, {"wti": repeats["shared"]["wti"].iloc[0]}, repeats, [], "shared"
    )
    assert verdicts.iloc[2][["verdict", "verdict_independent", "depends_on_draws"]].tolist() == [
        "not replicated",
        "replicated",
        True,
    ]
    spread = spread_of_normality(verdicts, repeats).set_index("draws")
    assert spread["median_spread"]["independent"] > 2 * spread["median_spread"]["shared"]
    assert spread["paper_spread"].tolist() == pytest.approx([0.03, 0.03])


def test_the_limits_have_their_closed_forms_and_variance_acts_as_k(outlooks, repetition):
    solutions, prices = solve_windows(outlooks, 0.4, "backward"), outlooks["evaluation"].prices
    tables = probe_forecasts(
        outlooks, solutions, np.full((138, 1), 100.0), repetition, "wti", "backward"
    )
    ratios = tables["limits"].set_index("case")["cost_ratio"]
    options = [[prices[i] + 0.4 * (j - i) for i in range(max(j - 6, 0), j + 1)] for j in range(138)]
    assert ratios["revised_at_infinity"] == pytest.approx(
        100 * sum(o[0] for o in options) / prices.sum()
    )
    assert ratios["perfect_foresight"] == pytest.approx(100 * sum(map(min, options)) / prices.sum())
    doubled = replace(repetition.weights, published={"original": 2, "revised": 10})
    direct = replace(repetition, weights=doubled, seeds=range(5)).measures(
        by_window(solutions, doubled), "wti"
    )
    assert tables["probes"].query("variance_factor == 2")[
        "ratio_revised"
    ].tolist() == pytest.approx(direct["ratio_revised"].tolist())


def test_selling_back_and_carried_stock(outlooks, repetition):
    def run(reading, policy):
        experiment = experiments_under(reading, outlooks, 0.4, "backward", repetition.weights)[
            "evaluation"
        ]
        chosen = [p for p in experiment.policies if p.policy == policy][
            -1 if reading == "carried_stock" else 0
        ]
        demands = np.full((len(experiment.months), 1), 100.0)
        return simulate(chosen, demands), replace(experiment, policies=[chosen]).costs(demands)

    assert (
        run("selling_back", "revised")[0].orders.min()
        < 0
        <= run("selling_back", "original")[0].orders.min()
    )
    assert run("configured", "revised")[0].orders.min() >= 0
    assert run("carried_stock", "no_forward")[1].equals(run("configured", "no_forward")[1])
    assert run("carried_stock", "revised")[0].stocks[71, 0] > 500  # The tuning window's last month


@pytest.mark.parametrize(
    ("measure", "paper", "agreeing", "probed", "top", "cause", "words"),
    [
        ("cheapest_weight", "5", 0.3, 1.0, 99, "sampling noise", "30% with a draw for each"),
        ("cheapest_weight", "5", 0.02, 5.0, 99, "another forecast", "10 times the error variance"),
        ("cheapest_weight", "5", 0.0, 1.0, 101, "unexplained", "Neither"),
        ("weights_not_cheapest", "none", 0.0, "1000", 101, "cannot hold", "101.00%"),
        ("weights_not_cheapest", "none", 0.0, "1000", 99, "unexplained", "Neither"),
        ("weights_not_cheapest", "1000", 0.0, "0", 101, "unexplained", "Neither"),
    ],
)
def test_each_cause_needs_its_evidence(measure, paper, agreeing, probed, top, cause, words):
    claim = {
        "claim": "",
        "commodity": "wti",
        "measure": measure,
        "paper": paper,
        "ours": "1",
        "rule": "occurs",
    }
    claim |= {"verdict": "not replicated", "agreeing_shared": 0.0, "agreeing_independent": agreeing}
    probes = pd.DataFrame({"foresight": [0.0], "variance_factor": 10.0, measure: probed})
    cases = ["revised_at_largest", "revised_at_infinity", "revised_at_largest_with_true_means"]
    limits = pd.DataFrame({"case": cases, "cost_ratio": [102, 103, top]})
    [row] = diagnose(pd.DataFrame([claim]), {"wti": probes}, {"wti": limits}, 1000).itertuples()
    assert (row.cause, words in row.diagnosis) == (cause, True)
    assert row.needs_independent == (cause == "sampling noise")
