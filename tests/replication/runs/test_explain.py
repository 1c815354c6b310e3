import json
import shutil

import pandas as pd
import pytest
from click.testing import CliRunner

from forwardbuy.cli.main import main
from forwardbuy.files.csv_tables import read_table, write_table
from forwardbuy.files.integrity import sha256_of
from forwardbuy.replication.runs import explain
from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import derive

OWN = """
import numpy as np
from forwardbuy import Forecast, Policy
critical = Policy("critical", rule="golabi")
wary = Policy("wary", rule=lambda price, forecast, holding_cost: forecast.mean - 0.02 * price)
tied = Policy("tied", rule=lambda price, _, cost: price + cost * np.arange(1, 7))
"""


def invoke(folder, options=""):
    return CliRunner().invoke(main, ["explain", str(folder), *options.split()])


def explained(folder, options=""):
    result = invoke(folder, f"{options} --json")
    assert (result.exit_code, result.stderr) == (0, ""), result.output
    return json.loads(result.stdout)


def hashes(folder):
    return {path.relative_to(folder).as_posix(): sha256_of(path) for path in folder.rglob("*.*")}


def record(folder, **config):
    """Make the manifest vouch for the files as they now are."""
    path = folder / "results/manifest.json"
    manifest = json.loads(path.read_text())
    manifest["config"] |= config
    path.write_text(json.dumps(manifest | {"outputs": hashes(folder)}))


@pytest.fixture
def copied(built, tmp_path):
    shutil.copytree(built / "results", tmp_path / "results")
    return tmp_path


@pytest.fixture(scope="module")
def extended(built, tmp_path_factory):
    """The evaluation window of a large run with extra policies, whose code is then deleted."""
    folder, code = tmp_path_factory.mktemp("large"), tmp_path_factory.mktemp("code") / "own.py"
    shutil.copytree(built / "results", folder / "results")
    code.write_text(OWN)
    policies = ["recommended", *(f"{code}:{name}" for name in ("critical", "wary", "tied"))]
    stored = FinishedRun(folder).config.replicates
    record(folder, extra_policies=policies, csv_replicates=stored, replicates=40)

    def run(rule, **outputs):
        names = {
            "prices": "prices",
            "solutions": "in_sample/solutions",
            "extra": "extra_policies/solutions",
            "demands": "evaluation/demands",
        }
        inputs = {name: [f"results/wti/{path}.csv"] for name, path in names.items()}
        files = {name: [f"results/wti/{path}"] for name, path in outputs.items()}
        wildcards = {"commodity": "wti", "window": "evaluation"}
        job = Job(rule, wildcards, inputs, files, FinishedRun(folder).config, folder=folder)
        for path, table in derive(job).items():
            write_table(table, folder / path)

    solved = ("forecasts", "covariances", "solutions")
    run("solve_extra_policies", **{name: f"extra_policies/{name}.csv" for name in solved})
    run("simulate_policies", **{n: f"evaluation/{n}.csv" for n in ("costs", "ledger", "summary")})
    run("simulate_at_scale", costs="evaluation/costs.parquet", summary="evaluation/summary.csv")
    code.unlink()
    record(folder)
    return folder


def options_for(row):
    weight = "" if pd.isna(row.risk_weight) else f"--risk-weight {row.risk_weight}"
    return f"--policy {row.policy} {weight} --replicate {row.replicate}"


def test_every_policy_and_weight_orders_what_the_ledger_says(extended):
    ledger = read_table(extended / "results/wti/evaluation/ledger.csv")
    sample = ledger.sample(frac=1, random_state=1).drop_duplicates(["policy", "risk_weight"])
    assert sample["policy"].nunique() == 8
    for row in sample.itertuples():
        found = explained(extended, f"{options_for(row)} --month {row.month}")
        for name in ("price", "demand", "order", "stock", "total_cost"):
            assert found[name] == pytest.approx(getattr(row, name))
        needed = found["demand"] + found["held"] - found["opening_stock"]
        assert max(0, needed) == pytest.approx(row.order, abs=1e-9)
        assert (found["printed"] is None) == pd.isna(row.risk_weight)


@pytest.mark.parametrize(("file", "replicate"), [("costs.csv", 3), ("costs.parquet", 40)])
def test_replicates_beyond_the_ledger_cost_what_the_run_says(extended, file, replicate):
    path = f"results/wti/evaluation/{file}"
    costs = (read_table if file.endswith("csv") else pd.read_parquet)(extended / path)
    for row in costs[costs["replicate"] == replicate].groupby("policy").tail(1).itertuples():
        found = explained(extended, options_for(row))
        assert found["window_cost"] == pytest.approx(row.total_cost, rel=1e-12)
        assert (found["files"]["costs"], found["files"]["ledger"]) == (path, None)


def test_a_tie_is_no_disagreement(extended):
    printed = explained(extended, "--policy tied --risk-weight 0")["printed"]
    assert printed["is_tie"]
    assert printed["difference"] > 1


@pytest.mark.parametrize("policy", ["no_forward", "golabi", "original", "revised"])
def test_one_screen_names_each_file_and_changes_nothing(copied, policy):
    before = hashes(copied)
    lines = invoke(copied, f"--policy {policy}").stdout.splitlines()
    assert len(lines) <= 40
    assert max(map(len, lines)) <= 100
    tables = "wti deflator prices coefficients forecasts solutions demands ledger"
    for table in tables.split():
        assert any(line.endswith(f"/{table}.csv]") for line in lines)
    last = invoke(copied, f"--policy {policy} --month 2000-12").stdout
    assert "tuning window" in last
    assert "The window ends here" in last
    assert hashes(copied) == before


def test_another_fit_uses_its_own_tables(built):
    found = explained(built.folder, "--fit real_time --month 2002-03")
    assert (found["model"]["sample_last"], found["model"]["looks_ahead"]) == ("2002-03", False)
    assert found["files"]["solutions"] == "results/wti/real_time/solutions.csv"
    assert found["files"]["ledger"] is None


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--commodity WTI", "Did you mean wti?"),
        ("--commodity aluminium", "It has wti."),
        ("--policy revized", "Did you mean revised?"),
        ("--risk-weight 7", "It has 0, 1, 5"),
        ("--replicate 0", "It has 1 to"),
        ("--replicate 999", "It has 1 to"),
        ("--month 2001-13", "2001-01..2003-12 (evaluation)"),
        ("--fit rolling", "It has in_sample, real_time."),
    ],
)
def test_refusals_list_what_the_run_has(built, options, words):
    result = invoke(built.folder, options)
    assert result.exit_code == 1
    assert words in result.stderr


@pytest.mark.parametrize(
    ("table", "column"),
    [
        ("prices", "nominal"),
        ("in_sample/coefficients", "estimate"),
        ("in_sample/forecasts", "mean"),
        ("in_sample/covariances", "covariance"),
        ("in_sample/solutions", "waiting_index"),
        ("in_sample/solutions", "holding_cost"),
        ("evaluation/demands", "demand"),
        ("evaluation/ledger", "order"),
        ("evaluation/costs", "total_cost"),
    ],
)
def test_an_edit_is_named_even_if_the_manifest_vouches_for_it(copied, table, column):
    path = f"results/wti/{table}.csv"
    rows = read_table(copied / path)
    write_table(rows.assign(**{column: rows[column] * 1.001 + 1e-3}), copied / path)
    record(copied)
    result = invoke(copied, "--json")
    assert (result.exit_code, json.loads(result.stdout)["agrees"]) == (1, False)
    assert f"Disagreement: {path}" in result.stderr
    assert "forwardbuy audit" in result.stderr


def test_a_wrong_engine_disagrees_with_the_printed_program(built, monkeypatch):
    simulate = explain.simulate
    monkeypatch.setattr(explain, "simulate", lambda policy, path: simulate(policy, path + 1))
    result = invoke(built.folder, "--fit real_time")
    assert result.exit_code == 1
    assert "Disagreement: OM(i), as printed" in result.stderr


def test_a_changed_table_is_reported_and_a_cut_one_refused(copied):
    path = copied / "results/wti/evaluation/costs.csv"
    costs = read_table(path)
    write_table(costs[::-1], path)
    result = invoke(copied)
    assert result.exit_code == 0
    assert "costs.csv no longer has the manifest's hash" in result.stderr
    write_table(costs[costs["policy"] != "revised"], path)
    result = invoke(copied)
    assert result.exit_code == 1
    assert "costs.csv lacks a row" in result.stderr
    assert "forwardbuy audit" in result.stderr
