import os
from pathlib import Path

import pytest
import yaml

from forwardbuy.replication.config.resolving import resolve_config

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"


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
    """A small finished run on the snapshot. A test that changes it takes a copy."""
    from workflow_runs import SMALL, Project

    project = Project(tmp_path_factory.mktemp("workflow") / "with space")
    project.output = project.run(config=SMALL, cores=1)
    return project


@pytest.fixture
def config():
    return yaml.safe_load((ROOT / "config" / "config.yaml").read_text())


@pytest.fixture(scope="session")
def settings(own_environment):
    return resolve_config(yaml.safe_load((ROOT / "config" / "config.yaml").read_text()))
