import fcntl
import os
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml

from forwardbuy.replication.config.settings import resolve_config

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
RELEASE = "30d0a37"


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("FORWARDBUY_NO_SKIPS"):
        report.outcome = "failed"
    return report


@pytest.fixture(scope="session", autouse=True)
def own_environment():
    """No test inherits the user's inputs, keys or proxy, and none goes online by default."""
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.upper().endswith(("_PROXY", "_API_KEY")) or name == "FORWARDBUY_RAW_FILES":
                patch.delenv(name)
        patch.setenv("FORWARDBUY_OFFLINE", "1")
        yield


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "raw").is_dir():
        pytest.skip("needs the providers' real files in ../shared, which cannot be redistributed")
    return SHARED


@pytest.fixture(scope="session")
def built(tmp_path_factory, own_environment):
    """A small finished run on WTI's snapshot. A test that changes it takes a copy."""
    from workflow_runs import SMALL, Project

    root = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        root = root.parent
    project, printed = Project(root / "built with space"), root / "built.txt"
    with (root / "built.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # The first worker builds it, and the others wait.
        if not printed.exists():
            printed.write_text(Project.clone(project.folder).run(config=SMALL, cores=1))
    project.output = printed.read_text()
    return project


@pytest.fixture(scope="session")
def released(tmp_path_factory):
    """The source of the last version whose jobs ran on a fork server."""
    command = ["git", "archive", RELEASE]
    archive = shutil.which("git") and subprocess.run(command, cwd=ROOT, capture_output=True)
    if not archive or archive.returncode:
        pytest.skip("needs the project's git history")
    folder = tmp_path_factory.mktemp("released")
    subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)
    return folder


@pytest.fixture
def config():
    return yaml.safe_load((ROOT / "config" / "config.yaml").read_text())


@pytest.fixture(scope="session")
def settings(own_environment):
    return resolve_config(yaml.safe_load((ROOT / "config" / "config.yaml").read_text()))
