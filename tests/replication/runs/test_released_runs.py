"""A folder that a released version wrote still opens."""

import json

import pytest
from click.testing import CliRunner
from workflow_runs import SMALL, Project

from forwardbuy.cli.main import main

pytestmark = pytest.mark.slow


@pytest.fixture(scope="session")
def released_run(released):
    project = Project(released)
    config = {key: value for key, value in SMALL.items() if key != "placebo"}  # It came later.
    project.run(config=config, PYTHONPATH=str(project / "src"))
    assert (project / ".snakemake/forwardbuy").is_dir(), "Today's code made it."
    return project


def test_it_passes_the_audit(released_run):
    result = CliRunner().invoke(main, ["audit", str(released_run.folder)])
    assert result.exit_code == 0, result.output
    assert "The audit passed" in result.output


def test_explain_agrees_with_it(released_run):
    result = CliRunner().invoke(main, ["explain", str(released_run.folder), "--json"])
    assert (result.exit_code, result.stderr) == (0, "")
    assert json.loads(result.stdout)["agrees"]


def test_compare_takes_it_beside_a_run_of_today(released_run, built):
    folders = str(released_run.folder), str(built.folder)
    comparison = json.loads(CliRunner().invoke(main, ["compare", *folders, "--json"]).stdout)
    assert [table for table in comparison["tables"] if "/wti/" in table["path"]] == []
    assert "results/departures.csv" not in [table["path"] for table in comparison["tables"]]
    assert any("claims.csv changed between releases" in note for note in comparison["notes"])


def test_every_file_that_it_has_keeps_its_name(released_run, built):
    names = {path for path in released_run.outputs() if not path.endswith("README.md")}
    assert names - built.outputs().keys() == set()
