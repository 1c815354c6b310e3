"""Logger plugins, executors' messages, the Slurm profile, and a module from a git address."""

import logging
import os
import re
import shutil
import subprocess
import sys

import yaml
from conftest import ROOT
from workflow_runs import SMALL, Project

from forwardbuy.replication.workflow.progress import keep_brief

PLUGIN = """
from snakemake_interface_logger_plugins.base import LogHandlerBase

class LogHandler(LogHandlerBase):
    writes_to_stream = writes_to_file = has_filter = has_formatter = needs_rulegraph = False

    def __post_init__(self):
        pass

    def emit(self, record):
        with open("events.txt", "a") as file:
            print(getattr(record, "event", None), file=file)
"""


def test_a_logger_plugin_gets_the_job_events_and_the_terminal_one_line(tmp_path):
    plugin = tmp_path / "plugins" / "snakemake_logger_plugin_events"
    plugin.mkdir(parents=True)
    (plugin / "__init__.py").write_text(PLUGIN)
    output = Project(tmp_path).run(
        *("results/sources/sources.csv", "--snakefile", ROOT / "Snakefile", "--logger", "events"),
        config=SMALL,
        PYTHONPATH=os.pathsep.join([str(plugin.parent), str(ROOT / "src")]),
    )
    assert {"job_info", "job_finished"} <= set((tmp_path / "events.txt").read_text().split())
    assert output.count("rule fetch_prices:") == 1
    assert "Finished job" not in output


def test_the_terminal_shows_what_an_executor_says(capsys):
    logger = logging.Logger("run", logging.INFO)
    logger.addHandler(logging.StreamHandler(sys.stderr))
    keep_brief(logger)
    said = {"snakemake": "Select jobs", "snakemake_executor_plugin_slurm": "SLURM jobid 42"}
    for package, message in said.items():
        path = f"site-packages/{package}/__init__.py"
        logger.handle(logger.makeRecord("run", logging.INFO, path, 1, message, (), None))
    assert capsys.readouterr().err == "SLURM jobid 42\n"


def test_each_of_slurms_times_has_a_unit():
    [path] = (ROOT / "profiles/slurm").glob("*.yaml")
    profile = yaml.safe_load(path.read_text())
    for resources in [profile["default-resources"], *profile["set-resources"].values()]:
        if "runtime" in resources:
            assert re.fullmatch(r"\d+[mh]", str(resources["runtime"]))


def test_a_module_from_a_git_address_asks_for_a_clone(tmp_path):
    repository = tmp_path / "repository"
    repository.mkdir()
    shutil.copy(ROOT / "Snakefile", repository)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in ("init -b main", "add Snakefile", "commit --no-gpg-sign -m Start"):
        subprocess.run([*git, *step.split()], cwd=repository, check=True, capture_output=True)
    (tmp_path / "Snakefile").write_text(
        f'module park:\n    snakefile: "git+file://{repository}/Snakefile@main"\n\n'
        "use rule * from park as park_*\n"
    )
    output = Project(tmp_path).run("--dry-run", succeeds=False)
    assert "needs a local clone" in output
    assert "Traceback" not in output
