"""The workflow as a newcomer meets it: offline, with nothing but the snapshot."""

import re
import shutil

import pytest
from conftest import ROOT
from workflow_runs import Project, planned_jobs, rules_in


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    project = Project.clone(tmp_path_factory.mktemp("first"))
    project.plan = planned_jobs(project.run("--dry-run"))
    project.output = project.run()
    return project


@pytest.mark.slow
def test_all_13_figures_are_made(first):
    for suffix in ("pdf", "png"):
        numbers = sorted(int(path.name[3:5]) for path in (first / "figures").glob(f"fig*.{suffix}"))
        assert numbers == list(range(1, 14))


@pytest.mark.slow
def test_it_prints_little_and_ends_with_the_verdict(first):
    lines = first.output.splitlines()
    one_for_each_job_and_rule = sum(first.plan.values()) + len(first.plan)
    assert len(lines) <= one_for_each_job_and_rule + 60 and max(map(len, lines)) < 400
    ending = "\n".join(lines[-22:])
    assert all(words in ending for words in ("Verdict:", "in real time", "paper/replication.pdf"))


@pytest.mark.slow
def test_the_terminal_and_the_report_say_whose_aluminium_it_is(first):
    for text in (first.output, " ".join(first.pages())):
        assert "World Bank" in text and "0.16%" in text
        assert "revised its" not in text and "revised history" not in text


@pytest.mark.slow
def test_a_dry_run_in_a_fresh_clone_lists_every_job(first):
    started = re.findall(r"^rule (?!all:)(\w+):", first.output, re.MULTILINE)
    assert first.plan == {rule: started.count(rule) for rule in started}
    assert "write_manifest" in first.plan and "list_series" not in first.plan


@pytest.mark.slow
def test_the_headlines_are_the_expected_ones(first):
    (first / "tests").mkdir()
    for table in ROOT.glob("tests/expected_headlines*.csv"):
        shutil.copy(table, first / "tests")
    assert rules_in(first.run("check_headlines")) == {"check_headlines"}


def test_a_second_config_option_is_refused(tmp_path):
    options = "--config", "seed=1", "--config", "horizon=3"
    output = Project.clone(tmp_path).run("--dry-run", *options, succeeds=False)
    assert "--config is given more than once" in output
    assert "Traceback" not in output


def test_misspelt_key_is_refused(tmp_path):
    output = Project.clone(tmp_path).run(config={"replicats": 3}, succeeds=False)
    assert "replicats: unknown key" in output
    assert "Traceback" not in output


def test_null_on_the_command_line_drops_a_commodity(tmp_path):
    options = "--config", "commodities={aluminium: null}", "golabi_window=null"
    assert planned_jobs(Project.clone(tmp_path).run("--dry-run", *options))["deflate_prices"] == 1


def test_a_misspelt_font_is_refused_before_a_figure_is_deleted(tmp_path):
    config = {"figures": {"font": "DejaVu Serf"}}
    output = Project.clone(tmp_path).run("--dry-run", config=config, succeeds=False)
    assert "such as DejaVu Serif" in output and "Traceback" not in output
