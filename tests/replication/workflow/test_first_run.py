"""The workflow as a newcomer meets it: offline, with nothing but the snapshot."""

import json
import re
import shutil

import pandas as pd
import pytest
from conftest import ROOT
from workflow_runs import Project, planned_jobs, rules_in

from forwardbuy.errors import ForwardbuyWarning
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import read_file
from forwardbuy.replication.config.excerpt import read_excerpt
from forwardbuy.replication.workflow.job import Job, last_writers
from forwardbuy.replication.workflow.script import derive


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
    assert lines[-7] == "" and lines[-1].endswith("paper/replication.pdf")
    assert lines[-5:-3] == [
        "  WTI crude oil, in sample: saves 3.1%. Random walks that do as well: 64 of 200.",
        "  WTI crude oil, in real time: costs 0.6% more, give or take 5.3 points.",
    ]


def assert_the_verdict_holds(project):
    """The run gives the article, so its checks pass, and the README's numbers are the run's."""
    abstract = project.pages()[0]
    assert "Abstract" in abstract and "plain report" not in abstract
    table = pd.read_csv(project / "results/headlines.csv", index_col=["commodity", "result"])
    oil, claims = table["value"]["wti"], pd.read_csv(project / "results/claims.csv")
    claims = claims.set_index(["commodity", "measure"])
    reallocation = table["value"][:, "reallocation, largest saving"].astype(float).max()
    as_good = int(oil["walks, paths that save as much"]) / int(oil["walks, paths"])
    assert round(1 / as_good) == 3
    readme = " ".join((ROOT / "README.md").read_text().split())
    phrases = [
        f"saves at most {reallocation:.1f}% of the cost",
        f"{float(oil['revised saving, in_sample']):.1f}% on oil",
        f"a loss of {-float(oil['history, worst saving']):.1f}%",
        f"a saving of {float(oil['history, best saving']):.1f}%",
        f"about {float(oil['history, mean margin']):.0f} percentage points",
        "one in three random walks",
    ]
    assert [phrase for phrase in phrases if phrase not in abstract] == []
    phrases += [
        f"The original, by {-float(oil['revised saving over original, cross-validated']):.1f}%",
        f"| 1 and 5 | {oil['tuned_weight_original']} and {oil['tuned_weight_revised']} |",
        f"In {claims['seeds_agreeing']['wti', 'least_variance']:.0%} of 200 reruns",
        f"| 63 | {float(oil['anova_f']):.0f} |",
    ]
    assert [phrase for phrase in phrases if phrase not in readme] == []


@pytest.mark.slow
def test_the_verdict_holds_on_the_snapshot(first):
    assert_the_verdict_holds(first)


@pytest.mark.slow
def test_the_verdict_holds_on_the_imfs_aluminium(tmp_path, shared):
    """Its workbook starts in 1990. Its API and FRED start in 1992, which changes one table."""
    saved, history = (
        shutil.copytree(shared / "raw", tmp_path / "saved"),
        "results/aluminium/history.csv",
    )
    project = Project.clone(tmp_path / "run")
    project.run("paper/replication.pdf", FORWARDBUY_RAW_FILES=str(saved))
    assert pd.read_csv(project / history)["history_start"].min() == "1990-01"
    assert_the_verdict_holds(project)

    prices = read_file(saved / "external-data.xls", ReadOptions("PALUM")).prices["1992-01":]
    (saved / "external-data.xls").unlink()
    shutil.rmtree(project / "data/raw", ignore_errors=True)
    rows = "".join(f"{month}-01,{price!r}\n" for month, price in prices.items())
    (saved / "PALUMUSDM.csv").write_text(f"observation_date,PALUMUSDM\n{rows}")
    before = (project / "results/aluminium/prices.csv").read_bytes()
    project.run(history, "results/aluminium/prices.csv", FORWARDBUY_RAW_FILES=str(saved))
    assert pd.read_csv(project / history)["history_start"].min() == "1992-01"
    assert (project / "results/aluminium/prices.csv").read_bytes() == before
    typeset_again(project)
    assert_the_verdict_holds(project)


def typeset_again(project):
    """Typeset from the tables as they now are, which the workflow would refuse to do."""
    entry = last_writers(project.folder)["paper/replication.pdf"]
    config = read_excerpt(json.dumps(entry["config"]))
    derive(Job(entry["rule"], {}, entry["inputs"], entry["outputs"], config, project.folder))
    return project.pages()[0]


@pytest.mark.slow
def test_a_finding_that_the_tables_contradict_is_never_printed(first, tmp_path):
    project = first.copy(tmp_path)
    table = pd.read_csv(project / "results/wti/reallocation.csv")
    table.assign(reallocation_effect=-2).to_csv(
        project / "results/wti/reallocation.csv", index=False
    )
    with pytest.warns(ForwardbuyWarning, match="check that reallocation is worth well under 1%"):
        page = typeset_again(project)
    assert "plain report" in page and "Abstract" not in page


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
