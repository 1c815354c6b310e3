"""`forwardbuy audit`."""

import hashlib
import json
import shutil
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
from click.testing import CliRunner

from forwardbuy.cli.main import main
from forwardbuy.files.integrity import sha256_of
from forwardbuy.replication.runs import audit
from forwardbuy.replication.runs.audit import audit_run
from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.tables.catalogue import read_result
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.layout import STUDIES_MANIFEST, paths_of

STUDY = "results/studies/myopia/wti.csv"


@pytest.fixture
def folder(built, tmp_path):
    """What a referee would be sent: the outputs, without the workflow's own notes."""
    for name in ("results", "figures", "paper"):
        shutil.copytree(built / name, tmp_path / name)
    return tmp_path


def rewrite_manifest(folder, change):
    manifest = json.loads((folder / "results/manifest.json").read_text())
    change(manifest)
    (folder / "results/manifest.json").write_text(json.dumps(manifest))


def forge(folder, path, content):
    (folder / path).write_bytes(content)
    hashed = {path: hashlib.sha256(content).hexdigest()}
    rewrite_manifest(folder, lambda manifest: manifest["outputs"].update(hashed))


def with_one_cell_changed(path):
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    if table.empty:
        return path.read_bytes() + b",".join([b"1"] * table.shape[1]) + b"\n"
    row = len(table) // 2
    numbers = [name for name in table if table[name][row].replace(".", "", 1).isdigit()]
    column = numbers[-1] if numbers else table.columns[-1]
    table.loc[row, column] = f"{float(table[column][row]) + 1:g}" if numbers else "other"
    return table.to_csv(index=False).encode()


def audited(folder, status):
    result = CliRunner().invoke(main, ["audit", str(folder)], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


def test_a_true_run_passes_though_sorted_and_nothing_is_changed(folder):
    path = folder / "results/wti/evaluation/costs.csv"
    pd.read_csv(path).sort_values("total_cost").to_csv(path, index=False)
    before = {p: p.stat().st_mtime_ns for p in folder.glob("**/*")}
    assert "The audit passed" in audited(folder, 0)
    assert before == {p: p.stat().st_mtime_ns for p in folder.glob("**/*")}


@pytest.fixture(scope="module")
def memory():
    return defaultdict(dict)


@pytest.fixture
def remembering(monkeypatch, memory):
    """Repeat no work on the same bytes, since one audit after another differs in one table."""

    def remember(owner, name, files):
        known, work = memory[name], getattr(owner, name)

        def recall(*arguments):
            if (key := tuple(map(repr, files(*arguments)))) not in known:
                known[key] = work(*arguments)
            return known[key]

        monkeypatch.setattr(owner, name, recall)

    def of_job(job):
        return [job.outputs, *(sha256_of(job.locate(path)) for path in paths_of(job.inputs))]

    remember(audit, "derive", of_job)
    remember(audit, "check_printed", of_job)
    remember(
        audit,
        "disagreement",
        lambda path, folder, right, *_: [
            path,
            sha256_of(folder / path),
            pd.util.hash_pandas_object(right).sum(),
        ],
    )
    monkeypatch.setattr(audit, "ProcessPoolExecutor", lambda *_: ThreadPoolExecutor(1))


def test_one_cell_of_every_table_in_turn_is_named_though_its_hash_is_updated(folder, remembering):
    tables = [path for path in FinishedRun(folder).outputs if path.endswith(".csv")]
    for path in tables:
        before = (folder / path).read_bytes()
        forge(folder, path, with_one_cell_changed(folder / path))
        faults = audit_run(folder).faults
        assert list(faults) == [path], faults
        assert faults[path].startswith(("at ", "the row for ")), faults
        forge(folder, path, before)
    assert len(tables) > 30


@pytest.mark.parametrize("file", [None, "oil.csv"])
def test_prices_that_are_left_out_or_lie_in_the_runs_folder_pass(built, folder, remembering, file):
    source = {"file": file, "snapshot": None, "routes": []} if file else {"snapshot": None}
    shutil.copy(built / "data/snapshot/MCOILWTICO.csv", folder / "oil.csv")
    rewrite_manifest(folder, lambda each: each["config"]["commodities"]["wti"].update(source))
    report = audit_run(folder)
    assert report.faults == {}
    assert ("results/sources/wti.csv" in report.derived) == bool(file)


def test_a_file_of_another_run_is_named_and_is_no_fault(folder, by_hash):
    shutil.copytree(folder / "results/wti/statistics", folder / "results/brent/statistics")
    assert "results/brent/statistics/anova.csv: stale, or not the workflow's" in audited(folder, 0)


def test_another_config_in_the_folder_is_a_notice_and_no_fault(built, folder, by_hash):
    shutil.copytree(built / "config", folder / "config")
    output = audited(folder, 0)
    assert "Notice: config/config.yaml differs" in output and "replicates (8 in the run" in output


def test_a_lost_table_and_a_swapped_figure_are_named(folder, remembering):
    (folder / "results/wti/prices.csv").unlink()
    shutil.copy(folder / "figures/seeds.png", folder / "figures/look_ahead.png")
    output = audited(folder, 1)
    assert "results/wti/prices.csv: is missing" in output
    assert "figures/look_ahead.png: its SHA-256" in output and "2 files are wrong" in output


def add_studies(folder):
    """Give the run one study and a report, with a manifest as the workflow would write it."""
    manifest = json.loads((folder / "results/manifest.json").read_text())
    outputs = {"series": [STUDY]}
    manifest["jobs"] = [{"rule": "run_myopia", "wildcards": {}, "inputs": {}, "outputs": outputs}]
    (folder / STUDY).parent.mkdir(parents=True)
    (folder / STUDY).write_text("policy,cost_ratio,excess,excess_margin\noptimal,99,0,0\n")
    (folder / "paper/studies.pdf").write_text("a report")
    manifest["outputs"] = {path: sha256_of(folder / path) for path in (STUDY, "paper/studies.pdf")}
    (folder / STUDIES_MANIFEST).write_text(json.dumps(manifest))


@pytest.fixture
def by_hash(monkeypatch):
    """Derive nothing, so that every file is checked by hash. Return the jobs that were chosen."""
    chosen = []
    monkeypatch.setattr(audit, "_derive_all", lambda run, jobs, report: chosen.extend(jobs))
    return chosen


@pytest.mark.parametrize("path", [STUDY, "paper/studies.pdf", STUDIES_MANIFEST])
def test_a_studies_file_that_is_edited_or_lost_is_named(folder, by_hash, path):
    add_studies(folder)
    assert "stale" not in audited(folder, 0)
    (folder / path).write_text("junk")
    assert list(audit_run(folder).faults) == [path]
    (folder / path).unlink()
    output = audited(folder, 1)
    assert f"{path}: is missing" in output and "delete" not in output.lower()


def test_studies_are_derived_only_when_asked(folder, by_hash):
    add_studies(folder)
    audit_run(folder)
    assert "run_myopia" not in {job.rule for job in by_hash}
    audit_run(folder, derives_studies=True)
    assert "run_myopia" in {job.rule for job in by_hash}


def test_studies_of_another_config_are_stale_and_an_old_releases_unchecked(folder, by_hash):
    add_studies(folder)
    rewrite_manifest(folder, lambda m: m["config"].update(seed=7))
    output = audited(folder, 0)
    assert "The studies are stale" in output and f"{STUDY}: stale" in output
    (folder / STUDIES_MANIFEST).unlink()
    rewrite_manifest(folder, lambda m: m.pop("format"))
    assert "The studies were not checked" in audited(folder, 0)


def test_the_folders_claims_are_used_only_if_the_run_used_them(folder, by_hash):
    (folder / "config").mkdir()
    (folder / "config/claims.csv").write_text("the author's claims")
    for sha256, expected in {
        sha256_of(folder / "config/claims.csv"): "config/claims.csv",
        "another": "forwardbuy:config/claims.csv",
    }.items():
        rewrite_manifest(folder, lambda m, s=sha256: m.update(code={"config/claims.csv": s}))
        audit_run(folder)
        assert [j for j in by_hash if j.rule == "judge_claims"][-1].inputs["claims"] == [expected]


def test_other_code_is_offered_as_the_cause_and_a_newer_format_is_refused(folder, by_hash):
    rewrite_manifest(folder, lambda m: m.update(code={"scripts/test_costs.py": "another"}))
    assert "installed code" not in audited(folder, 0)
    (folder / "results/wti/fits.csv").write_text("other")
    assert "scripts/test_costs.py differs" in audited(folder, 1)
    rewrite_manifest(folder, lambda m: m.update(format=99))
    assert "Upgrade forwardbuy" in audited(folder, 1)


def test_a_manifest_can_neither_run_code_nor_hide_a_table(folder):
    (folder / "trap.py").write_text(f"open({str(folder / 'ran')!r}, 'w')")
    rewrite_manifest(folder, lambda m: m["config"].update(extra_policies=[f"{folder}/trap.py:a"]))
    audit_run(folder)
    assert not (folder / "ran").exists()
    rewrite_manifest(
        folder, lambda m: m.update(jobs=[j for j in m["jobs"] if j["rule"] != "test_costs"])
    )
    assert "does not list the jobs" in audited(folder, 1)
    assert "no finished run" in audited(folder / "results", 1)


def test_the_printed_programs_check_all_replicates_and_can_fail(folder):
    run, path = FinishedRun(folder), "results/wti/real_time/{}.csv"
    inputs = {name: [path.format(name)] for name in ("solutions", "forecasts", "covariances")}
    run.config.audit.decisions = 200
    job = Job("solve_programs", {"commodity": "wti"}, inputs, {}, run.config, folder=folder)
    assert set(pd.concat(audit.printed_decisions(job))["replicate"]) == set(range(1, 9))
    assert audit.check_printed(job) == (100, None)
    table = read_result(path.format("solutions"), folder)
    table.assign(waiting_index=table["waiting_index"] / 2).to_csv(
        folder / path.format("solutions"), index=False
    )
    assert "(i) gives" in audit.check_printed(job)[1]
