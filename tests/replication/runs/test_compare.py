"""`forwardbuy compare`, and the tolerances that it shares with the audit."""

import json
import shutil
import zipfile

import pandas as pd
import pytest
from click.testing import CliRunner

from forwardbuy.cli.main import main
from forwardbuy.replication.tables.catalogue import TABLES, declaration_of
from forwardbuy.replication.tables.differences import column_excess

COSTS = "results/wti/evaluation/costs.csv"


@pytest.fixture
def copy(built, tmp_path):
    shutil.copytree(built / "results", tmp_path / "run/results")
    return tmp_path / "run"


def compare(first, second, status, *flags):
    arguments = ["compare", str(first), str(second), *flags]
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return json.loads(result.stdout) if flags else result.output


def edit(file, change):
    change(pd.read_csv(file)).to_csv(file, index=False)


def test_rounding_order_and_origin_are_no_disagreement(built, copy):
    edit(copy / COSTS, lambda t: t.assign(total_cost=t["total_cost"] * (1 + 2e-8))[::-1])
    edit(copy / "results/sources/sources.csv", lambda t: t.assign(route="other\x1b[2J"))
    (copy / "results/studies").mkdir()
    (copy / "results/studies/panel.csv").write_text("group\n")
    output = compare(built.folder, copy, 0)
    assert "wti.route:" in output and "\x1b" not in output and "Only B has the studies" in output


def test_the_worst_row_is_furthest_beyond_its_tolerance(built, copy):
    def change(table):
        table.loc[0, "total_cost"] *= 1.0001
        table.loc[table["holding_cost"].idxmax(), "holding_cost"] *= 1.0002
        return table

    edit(copy / COSTS, change)
    comparison = compare(built.folder, copy, 1, "--json")
    (table,) = comparison["tables"]
    assert (table["path"], table["worst"]["column"]) == (COSTS, "holding_cost")
    assert "differs in 2 of" in table["reason"] and comparison["verdicts_agree"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda table: table[1:], "only A has the row for"),
        (lambda table: table.drop(columns="total_cost"), "only A has the column total_cost"),
        (lambda table: table.assign(total_cost="x"), "in B, at policy"),
        (lambda table: pd.concat([table, table[:1]]), "the row is repeated"),
    ],
)
def test_a_table_of_another_shape_is_named(built, copy, change, words):
    edit(copy / COSTS, change)
    assert words in compare(built.folder, copy, 1)


def test_a_lost_table_and_a_changed_verdict_are_named(built, copy):
    (copy / COSTS).unlink()
    edit(copy / "results/claims.csv", lambda table: table.assign(verdict="not judged"))
    output = compare(built.folder, copy, 1)
    assert f"{COSTS}: is missing from B" in output and "The verdicts differ" in output


def test_a_zip_is_read_and_a_bad_one_refused(built, copy, tmp_path):
    archive = shutil.make_archive(tmp_path / "deposit", "zip", tmp_path, "run")
    compare(archive, built.folder, 0)
    with zipfile.ZipFile(archive, "a") as opened:
        opened.writestr("run/results/../stray.csv", "")
    assert "outside its run" in compare(archive, built.folder, 1)
    assert "cannot be read as a zip" in compare(copy / COSTS, built.folder, 1)
    assert "does not exist" in compare(tmp_path / "nothing", built.folder, 1)


def test_the_figures_numbers_are_compared_if_both_runs_have_them(built, copy, tmp_path):
    assert "Only A has the figures' numbers" in compare(built.folder, copy, 0)
    shutil.copytree(built / "figures", copy / "figures")
    seven = "figures/fig07_wti_weight_costs.csv"
    edit(copy / seven, lambda table: table.assign(cost_ratio=table["cost_ratio"] + 0.01))
    archive = shutil.make_archive(tmp_path / "deposit", "zip", tmp_path, "run")
    (table,) = compare(built.folder, archive, 1, "--json")["tables"]
    assert (table["path"], table["worst"]["column"]) == (seven, "cost_ratio")


def test_a_key_that_came_later_is_no_difference_at_its_default(built, copy):
    manifest = json.loads((copy / "results/manifest.json").read_text())
    del manifest["config"]["figures"], manifest["config"]["accept_prices"]
    manifest["config"]["seed"] = 1
    (copy / "results/manifest.json").write_text(json.dumps(manifest))
    changes = compare(built.folder, copy, 0, "--json")["config"]
    assert changes == [{"name": "seed", "a": 2013, "b": 1}]


def test_a_rerun_that_was_stopped_is_no_agreement(built, copy, tmp_path):
    archive = shutil.make_archive(tmp_path / "deposit", "zip", tmp_path, "run")
    count = len(list(copy.glob("results/**/*.csv")))
    assert compare(archive, copy, 0).startswith(f"0 of the {count} tables of B were made again")

    (copy / "logs").mkdir()
    for name in ("fetch_prices", "deflate_prices_wti"):
        shutil.copy(built / f"logs/{name}.log", copy / "logs")
    made = len(list(copy.glob("results/sources/*.csv"))) + 1
    output = compare(archive, copy, 1)
    assert output.startswith(f"{made} of the {count} tables of B") and "runs agree" not in output
    comparison = compare(copy, archive, 1, "--json")
    assert not comparison["agrees"] and "unfinished" in comparison["summary"]
    assert comparison["progress"] == [
        {"run": "A", "made": made, "tables": count, "is_unfinished": True}
    ]

    shutil.copytree(built / "logs", copy / "logs", dirs_exist_ok=True)
    assert compare(archive, copy, 0).startswith(f"All {count} tables of B were made")
    edit(copy / COSTS, lambda table: table.assign(total_cost=table["total_cost"] * (1 + 2e-8)))
    assert compare(archive, copy, 0).startswith(f"{count - 1} of the {count} tables of B")


@pytest.mark.parametrize("lines", [0, 1, 2])
def test_a_table_of_sources_must_have_every_series(built, copy, lines):
    file = copy / "results/sources/sources.csv"
    file.write_text("".join(file.read_text().splitlines(keepends=True)[:lines]))
    assert "results/sources/sources.csv: in B, " in compare(built.folder, copy, 1)


def test_every_number_has_a_tolerance_that_catches_a_ten_thousandth():
    sizes = pd.Series([0.1, 0.9, 1e6])
    for table in TABLES:
        for name, column in table.columns_for([]).items():
            if column.type is float and not name.endswith("difference") and name != "program_order":
                assert (column_excess(sizes, sizes * 1.0001, column) > 1).all(), (table.path, name)


@pytest.mark.parametrize(
    ("path", "name", "first", "second", "agrees"),
    [
        ("claims.csv", "ours", "10.0001", "10", True),
        ("claims.csv", "ours", "99.48", "99.49", False),
        ("headlines.csv", "value", "97.1911", "97.1912", True),
        ("headlines.csv", "value", "97.1911", "97.2008", False),
        ("diagnoses.csv", "diagnosis", "It costs 102.3%.", "It costs 102.4%.", True),
        ("diagnoses.csv", "diagnosis", "It costs 102.3%.", "It saves 102.3%.", False),
        ("wti/tuning/ledger.csv", "order", 0.0, 1e-12, True),
        ("wti/tuning/ledger.csv", "holding_cost", 1e-3, 1.0001e-3, False),
        ("wti/statistics/normality.csv", "p_value", 0.5, 0.5000001, True),
        ("wti/statistics/normality.csv", "p_value", 0.5, float("nan"), False),
    ],
)
def test_what_counts_as_rounding(path, name, first, second, agrees):
    column = declaration_of(f"results/{path}").columns_for([])[name]
    assert (column_excess(pd.Series([first]), pd.Series([second]), column)[0] <= 1) == agrees


def test_a_run_is_not_compared_with_itself_and_a_zip_is_not_audited(tmp_path):
    assert "two different runs" in compare(tmp_path, tmp_path / ".", 1)
    (archive := tmp_path / "run.zip").touch()
    assert "Unzip" in CliRunner().invoke(main, ["audit", str(archive)]).output
