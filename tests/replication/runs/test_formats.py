"""A run made before a table was changed stays valid, by the table's declaration alone.

Each test declares a change in the next format, so that the small run becomes an earlier one.
"""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.csv_tables import read_table, write_table
from forwardbuy.replication.runs import audit
from forwardbuy.replication.runs.compare import compare_runs
from forwardbuy.replication.runs.explain import Question, explain_decision
from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.tables import catalogue, experiment
from forwardbuy.replication.tables.declaration import AMOUNT

TODAY = catalogue.latest_format()
NEXT = TODAY + 1
COSTS = "results/wti/evaluation/costs.csv"
HEADLINES = "results/headlines.csv"


@pytest.fixture
def earlier(built, tmp_path):
    for name in ("results", "figures", "paper"):
        shutil.copytree(built / name, tmp_path / "earlier" / name)
    return tmp_path / "earlier"


@pytest.fixture
def later(built, tmp_path):
    for name in ("results", "figures"):
        shutil.copytree(built / name, tmp_path / "later" / name)
    edit_manifest(tmp_path / "later", lambda manifest: manifest.update(format=NEXT))
    return tmp_path / "later"


def edit_manifest(folder, change):
    manifest = json.loads((folder / "results/manifest.json").read_text())
    change(manifest)
    (folder / "results/manifest.json").write_text(json.dumps(manifest))


def edit(file, change):
    write_table(change(read_table(file)), file)


def redeclare(monkeypatch, path, **changes):
    table = replace(catalogue.declaration_of(path), **changes)
    monkeypatch.setattr(catalogue, "TABLES", [table, *catalogue.TABLES])


def reasons(first, second):
    return {table.path: table.reason for table in compare_runs(first, second).tables}


def test_a_run_without_a_new_column_passes_audit_explain_and_compare(earlier, later, monkeypatch):
    monkeypatch.setitem(experiment.COSTS.columns, "fee", AMOUNT(added_in=NEXT))
    monkeypatch.setattr(audit, "ProcessPoolExecutor", lambda _: ThreadPoolExecutor(1))
    edit(later / COSTS, lambda table: table.assign(fee=1.0))
    assert catalogue.latest_format() == NEXT

    report = audit.audit_run(earlier)
    assert report.faults == {}
    assert {COSTS, "results/wti/statistics/anova.csv"} <= set(report.compared)
    assert "results/wti/in_sample/solutions.csv" in report.derived
    assert any("costs.csv" in note for note in report.notes)

    facts = explain_decision(FinishedRun(earlier), Question())
    assert facts["agrees"] and COSTS in [check["file"] for check in facts["checks"]]

    comparison = compare_runs(earlier, later)
    assert comparison.agrees and "only B has the column fee" in comparison.notes[0]
    assert compare_runs(later, earlier).agrees


def test_a_run_must_have_the_columns_of_its_own_format(earlier, later, monkeypatch):
    monkeypatch.setitem(experiment.COSTS.columns, "fee", AMOUNT(added_in=NEXT))
    with pytest.raises(ForwardbuyError, match="the column fee is missing"):
        explain_decision(FinishedRun(later), Question())
    edit(later / COSTS, lambda table: table.assign(fee=1.0))
    edit(earlier / COSTS, lambda table: table.drop(columns="total_cost"))
    assert reasons(earlier, later) == {COSTS: "only B has the column total_cost"}


def test_a_changed_column_is_left_out_and_the_others_are_not(earlier, later, monkeypatch):
    monkeypatch.setitem(experiment.COSTS.columns, "holding_cost", AMOUNT(changed_in=[NEXT]))
    edit(earlier / COSTS, lambda table: table.assign(holding_cost=7.0))
    assert reasons(earlier, later) == {}
    assert explain_decision(FinishedRun(earlier), Question())["agrees"]
    edit(earlier / COSTS, lambda table: table.assign(total_cost=7.0))
    assert list(reasons(earlier, later)) == [COSTS]
    assert not explain_decision(FinishedRun(earlier), Question())["agrees"]


def test_only_the_number_of_claims_may_differ_from_a_departure_of_format_1(built, earlier):
    path = "results/departures.csv"
    edit(earlier / path, lambda table: table.assign(claims=table["claims"] + 1))
    assert path in reasons(earlier, built.folder)
    edit_manifest(earlier, lambda manifest: manifest.pop("format"))
    assert path not in reasons(earlier, built.folder)
    edit(earlier / path, lambda table: table.assign(ours="other"))
    assert path in reasons(earlier, built.folder)


def test_only_the_earlier_run_may_lack_rows_of_a_table_that_grew(earlier, later, monkeypatch):
    redeclare(monkeypatch, HEADLINES, grew_in=[NEXT])
    edit(earlier / HEADLINES, lambda table: table[1:])
    assert reasons(earlier, later) == {}
    edit(later / HEADLINES, lambda table: table[2:])
    assert reasons(earlier, later)[HEADLINES].startswith("only A has the row for")


def test_only_a_run_from_before_a_table_was_added_may_lack_it(earlier, later, monkeypatch):
    limits, probes = "results/wti/limits.csv", "results/wti/probes.csv"
    redeclare(monkeypatch, limits, added_in=NEXT)
    for path in (limits, probes):
        edit_manifest(earlier, lambda manifest, path=path: manifest["outputs"].pop(path))
    assert reasons(earlier, later) == {probes: "only B has it"}
