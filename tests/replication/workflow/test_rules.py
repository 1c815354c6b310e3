"""The rules are ordinary Snakemake rules, and their scripts run by hand."""

import json
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from conftest import ROOT
from workflow_runs import PRICES, SMALL, Project, differing

SCRIPTS = sorted(ROOT.glob("scripts/*.py"))
# Between them, these configs define every rule.
CONFIGS = [
    {},
    {"engine": "literal", "commodities": {"aluminium": {"snapshot": None}}},
    {"csv_replicates": 10},
]
RELEASED_RULES = """
    all studies check_headlines refresh_gallery fetch_prices deflate_prices fit_forecasts
    solve_programs solve_extra_policies draw_demands simulate_policies simulate_literally
    join_literal_parts simulate_at_scale cross_validate test_costs repeat_seeds judge_claims
    probe_forecasts diagnose_claims trace_savings compare_fits audit_ledger check_audit
    collect_headlines write_manifest typeset_report draw_diagrams run_readings rank_readings
    run_further_reading judge_further_readings gather_series run_panel summarise_panel run_pricings
    run_month_ends run_price_risk run_skill run_myopia typeset_studies
"""
# A line for each script: its name, and then its flags.
RELEASED_FLAGS = {
    name: set(flags)
    for name, *flags in map(
        str.split, Path(__file__).with_name("released_flags.txt").read_text().splitlines()
    )
}
DESCRIBE = """
described = {
    each.name: {
        "shell": bool(each.shellcmd),
        "log": bool(each.log),
        "message": bool(each.message),
        "conda": bool(each.conda_env),
        "benchmark": str(each.benchmark).startswith("logs/"),
        "named params": len(each.params) == len(list(each.params.keys())),
        "outputs": bool(each.output),
        "inputs": [str(file) for file in each.input if not callable(file)],
    }
    for each in workflow.rules
}
Path("rules.json").write_text(json.dumps(described))
"""


@pytest.fixture(scope="module")
def rules(tmp_path_factory):
    """What each rule declares, as Snakemake reads it."""
    project, described = Project.clone(tmp_path_factory.mktemp("rules")), {}
    project.append("Snakefile", f"\nimport json\n{DESCRIBE}")
    for config in CONFIGS:
        project.run("--list-rules", config=config)
        described |= json.loads((project / "rules.json").read_text())
    return described


def test_every_job_has_a_command_a_log_a_message_an_environment_and_a_time(rules):
    needed = "shell", "log", "message", "conda", "benchmark", "named params"
    lacking = {name for name, has in rules.items() if not all(has[key] for key in needed)}
    assert lacking == {"all", "paper_figures", "studies", "sweep"}
    assert {"list_series", "plot_weight_costs"} <= rules.keys()


def test_every_rule_that_makes_a_result_reads_the_stamp(rules):
    """One that did not would miss a change of config once it had gained an output."""
    stamps = {".snakemake/records_begun", ".snakemake/sweep_begun"}
    lacking = {
        name for name, has in rules.items() if has["outputs"] and stamps.isdisjoint(has["inputs"])
    }
    copies = {name for name in rules if name.startswith("redraw_")} | {"write_latex"}
    assert lacking == {"begin_records", "begin_sweep", *copies}


def test_every_released_rule_keeps_its_name(rules):
    assert set(RELEASED_RULES.split()) - rules.keys() == set()


def test_the_slurm_profile_names_only_rules_that_exist_and_groups_every_plot(rules):
    profile = yaml.safe_load((ROOT / "profiles/slurm/config.yaml").read_text())
    assert {*profile["groups"], *profile["set-resources"]} - rules.keys() == set()
    assert {name for name in rules if name.startswith("plot_")} - profile["groups"].keys() == set()


@pytest.fixture
def help_of(monkeypatch, capsys):
    monkeypatch.setattr("gc.freeze", lambda: None)

    def printed(script):
        monkeypatch.setattr(sys, "argv", [str(script), "--help"])
        with pytest.raises(SystemExit) as stop:
            runpy.run_path(str(script), run_name="__main__")
        assert stop.value.code == 0
        return capsys.readouterr().out

    return printed


def flags_in(text):
    return set(re.findall(r"(?<=[ \[])--[a-z-]+", text)) - {"--config", "--log"}


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.stem)
def test_every_script_has_help_and_its_released_flags(script, help_of):
    printed = help_of(script)
    assert script.name in printed and "--log" in printed
    assert runpy.run_path(str(script))["__doc__"].split()[0] in printed
    assert RELEASED_FLAGS.get(script.stem, set()) <= flags_in(printed)


def test_every_rule_gives_its_script_the_flags_that_it_takes(tmp_path, help_of):
    project, given = Project.clone(tmp_path), {}
    (project / "tests").mkdir()
    for table in ROOT.glob("tests/expected_headlines*.csv"):
        shutil.copy(table, project / "tests")
    targets = "all", "studies", "check_headlines", "refresh_gallery", "figures/seeds.svg"
    targets += ("figures/seeds.tiff", "figures/seeds.eps", "results/wti/fits.tex")
    for config in ({"engine": "literal", "extra_policies": ["recommended"]}, CONFIGS[2]):
        swept = config | {"sweep": {"seed": [1]}}
        output = project.run(*targets, "sweep", "--dry-run", "--printshellcmds", config=swept)
        given |= dict(re.findall(r"/scripts/(\w+\.py)'?( .*--log .*)", output))
    assert given.keys() == {script.name for script in SCRIPTS}
    for script in SCRIPTS:
        usage = help_of(script).partition("\n\n")[0]
        assert flags_in(given[script.name]) == flags_in(usage), script.name


def test_printed_commands_pasted_into_bash_make_the_same_bytes(built, tmp_path):
    project = built.copy(tmp_path / "it's here")
    targets = [PRICES, "figures/fig07_wti_weight_costs.png", "paper/replication.pdf"]
    output = project.run(*targets, "--dry-run", "--printshellcmds", "--force", config=SMALL)
    lines = [line.removeprefix("Shell command: ") for line in output.splitlines()]
    for target, script in zip(
        targets, ["deflate_prices", "plot_weight_costs", "typeset_report"], strict=True
    ):
        (command,) = (line for line in lines if f"/{script}.py" in line and "--log" in line)
        (project / target).unlink()
        subprocess.run(["bash", "-c", command], cwd=project.folder, check=True)
    assert differing(project.outputs(), built.outputs()) == []


def scripts_of(folder):
    """The scripts that a folder's rules run, in the order of its files."""
    text = "".join(path.read_text() for path in sorted(folder.glob("*.smk")))
    return re.findall(r'run_script\(\s*"(\w+)\.py"', text)


@pytest.mark.parametrize("folder", ["paper", "evidence", "studies", "support"])
def test_the_scripts_readme_lists_them_by_their_rules_folder(folder):
    row = re.search(rf"(?m)^\| `{folder}/`.*? \| (.*)", (ROOT / "scripts/README.md").read_text())
    assert set(re.findall(r"`(\w+)`", row[1])) == set(scripts_of(ROOT / "workflow/rules" / folder))


def test_the_papers_folder_holds_the_rules_of_its_figures_and_no_others(tmp_path):
    needed = Project.clone(tmp_path).would_run("paper_figures") - {"begin_records", "paper_figures"}
    assert needed == set(scripts_of(ROOT / "workflow/rules/paper"))
