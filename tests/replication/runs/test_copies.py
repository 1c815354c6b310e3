"""Copies and figures that Snakemake takes as current after a `touch`, and the remedies."""

import re
import shlex
import shutil

import pytest
from workflow_runs import SMALL, differing

from forwardbuy.replication.deposit.packing import write_deposit
from forwardbuy.replication.runs.audit import audit_run
from forwardbuy.replication.runs.audit_report import audit_text
from forwardbuy.replication.runs.copies import Unlisted, unlisted_files
from forwardbuy.replication.runs.finished import FinishedRun

FIVE, TEX = "figures/fig05_wti_costs", "results/wti/evaluation/summary.tex"
DRAWN = [f"{FIVE}.eps", f"{FIVE}.svg", f"{FIVE}.tiff"]
COPIES = [*DRAWN, TEX]
OTHER = SMALL | {"seed": 1}


@pytest.fixture(scope="module")
def copied(built, tmp_path_factory):
    project = built.copy(tmp_path_factory.mktemp("copied"))
    project.output = project.run(*COPIES, config=SMALL)
    return project


@pytest.fixture
def project(copied, tmp_path):
    return copied.copy(tmp_path)


def beside(project, wrong=()):
    listed = {"results/manifest.json", *FinishedRun(project.folder).outputs}
    return unlisted_files(project.folder, listed, wrong)


def touch(project, pattern):
    """A job's file of times counts as one of its outputs, and copying a folder renews that too."""
    for file in [*project.folder.glob(pattern), *project.folder.glob("logs/times/**/*")]:
        file.touch()


def remedies(text):
    options = re.findall(r"`--forcerun ([^`]+)`", text)
    return ["--forcerun", *(path for option in options for path in shlex.split(option))]


def test_copies_of_the_run_are_current_and_no_leftovers(copied):
    assert beside(copied) == Unlisted(current=COPIES)
    assert "not part of this run" not in copied.output and "stale" not in copied.output


def test_without_logs_only_a_table_can_be_told_current_or_stale(project):
    shutil.rmtree(project / "logs")
    assert beside(project) == Unlisted(current=[TEX], unknown=DRAWN)
    project.append(TEX.replace(".tex", ".csv"), "more")
    assert beside(project) == Unlisted(stale=[TEX], unknown=DRAWN)


def test_a_file_that_the_workflow_did_not_write_is_neither_current_nor_stale(project):
    mine = [f"{FIVE}.svg", "figures/seeds.eps", "results/wti/fits.tex"]
    others = ["figures/mine.svg", "results/notes.tex"]
    for path in mine + others:
        (project / path).write_text("mine")
    unlisted = beside(project)
    assert (unlisted.unknown, unlisted.others, unlisted.stale) == (mine, others, [])


def test_a_true_copy_of_a_wrong_figure_is_stale(copied):
    assert beside(copied, wrong=[f"{FIVE}.pdf"]) == Unlisted(current=[TEX], stale=DRAWN)


def test_a_deposit_says_which_copies_it_left_out_or_packed_in_doubt(project, tmp_path):
    (project / f"{FIVE}.svg").write_text("mine")
    lines = write_deposit(project.folder, tmp_path / "a.zip", include=[project / f"{FIVE}.svg"])
    text = "\n".join(lines)
    assert "Left out as current copies, which --include would pack: 3," in text
    assert f"--include packed {FIVE}.svg: may be current or stale" in text
    assert "Left out as stale" not in text


@pytest.mark.slow
def test_touched_copies_of_another_config_are_stale_and_the_remedy_works(copied, project, tmp_path):
    project.run(*COPIES, config=OTHER)
    project.run(config=SMALL)
    for path in COPIES:
        touch(project, path)
    assert project.would_run(*COPIES, config=SMALL) == set()

    text = audit_text(audit_run(project.folder))
    closing = project.run("write_manifest", "--force", config=SMALL)
    for path in COPIES:
        assert f"{path}: stale, since" in text and f"{path}: stale, since" in closing
    assert text.endswith("4 copies named above are stale.")
    packing = write_deposit(project.folder, tmp_path / "a.zip")
    assert "Left out as stale, or not the workflow's: 4," in "\n".join(packing)

    project.run(*remedies(text), config=SMALL)
    assert differing(project.outputs(), copied.outputs()) == []
    assert beside(project) == Unlisted(current=COPIES)


@pytest.mark.slow
def test_a_touched_figure_of_another_config_is_wrong_and_the_remedy_works(built, tmp_path):
    project = built.copy(tmp_path)
    project.run(f"{FIVE}.pdf", config=OTHER)
    tables = [path for path in FinishedRun(built.folder).outputs if path.startswith("results/")]
    project.run(*tables, config=SMALL)
    for pattern in ("figures/*", "paper/*.pdf", "results/manifest.json"):
        touch(project, pattern)
    assert project.would_run(config=SMALL) == set()

    refusal = project.run(f"{FIVE}.svg", config=SMALL, succeeds=False)
    assert "drawn from another version" in refusal and f"--forcerun {FIVE}.pdf" in refusal
    report = audit_run(project.folder)
    assert sorted(report.faults) == [f"{FIVE}.csv", f"{FIVE}.pdf", f"{FIVE}.png"]
    project.run(*remedies(audit_text(report)), config=SMALL)
    assert differing(project.outputs(), built.outputs()) == []
