"""The rules are ordinary Snakemake rules, and their scripts run by hand."""

import json
import re
import runpy
import subprocess
import sys

import pytest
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
    run_month_ends run_price_risk run_skill run_myopia plot_readings plot_panel plot_pricings
    plot_frontiers typeset_studies
"""
DESCRIBE = """
described = {
    each.name: {
        "shell": bool(each.shellcmd),
        "log": bool(each.log),
        "message": bool(each.message),
        "conda": bool(each.conda_env),
        "benchmark": str(each.benchmark).startswith("logs/"),
        "named params": len(each.params) == len(list(each.params.keys())),
    }
    for each in workflow.rules
}
Path("rules.json").write_text(json.dumps(described))
"""


@pytest.fixture(scope="module")
def rules(tmp_path_factory):
    """What each rule declares, as Snakemake reads it."""
    project, found = Project.clone(tmp_path_factory.mktemp("rules")), {}
    project.append("Snakefile", f"\nimport json\n{DESCRIBE}")
    for config in CONFIGS:
        project.run("--list-rules", config=config)
        found |= json.loads((project / "rules.json").read_text())
    return found


def test_every_job_has_a_command_a_log_a_message_an_environment_and_a_time(rules):
    lacking = {name for name, has in rules.items() if not all(has.values())}
    assert lacking == {"all", "studies"}
    assert {"list_series", "plot_commodity_wti", "plot_commodity_aluminium"} <= rules.keys()


@pytest.mark.parametrize("config", [CONFIGS[0], CONFIGS[2]])
def test_every_job_follows_from_the_stamp_of_lost_records(tmp_path, config):
    """A job that did not would be left as it is in a copied folder, whatever the config."""
    graph = Project.clone(tmp_path).run("all", "studies", "--rulegraph", config=config)
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', graph))
    first_rules = {names[node] for node in names.keys() - set(re.findall(r"-> (\d+)", graph))}
    assert "fetch_prices" in first_rules
    sources = "".join(path.read_text() for path in ROOT.glob("workflow/rules/*.smk"))
    for name in first_rules:
        assert f'rule {name}:\n    input:\n        begun=".snakemake/records_begun"' in sources


def test_every_released_rule_keeps_its_name(rules):
    assert set(RELEASED_RULES.split()) - rules.keys() == set()


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.stem)
def test_every_script_has_help(script, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", [str(script), "--help"])
    monkeypatch.setattr("gc.freeze", lambda: None)
    with pytest.raises(SystemExit) as stop:
        runpy.run_path(str(script), run_name="__main__")
    printed = capsys.readouterr().out
    assert stop.value.code == 0
    assert script.name in printed and "--log" in printed
    assert script.read_text().removeprefix('"""').split()[0] in printed


def test_printed_commands_pasted_into_bash_make_the_same_bytes(built, tmp_path):
    project = built.copy(tmp_path / "it's here")
    targets = [PRICES, "figures/fig04_wti_prices.png", "paper/replication.pdf"]
    output = project.run(*targets, "--dry-run", "--printshellcmds", "--force", config=SMALL)
    lines = [line.removeprefix("Shell command: ") for line in output.splitlines()]
    for target, script in zip(
        targets, ["deflate_prices", "plot_commodity", "typeset_report"], strict=True
    ):
        (command,) = (line for line in lines if f"/{script}.py" in line and "--log" in line)
        (project / target).unlink()
        subprocess.run(["bash", "-c", command], cwd=project.folder, check=True)
    assert differing(project.outputs(), built.outputs()) == []
