"""What the audit says of the config file in a run's folder."""

import shutil

import pytest
import yaml
from workflow_runs import SMALL

from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.runs.folder_config import config_notes


@pytest.fixture
def notes(built, tmp_path):
    """Return what is said of a folder that has the run's manifest and this config file."""
    (tmp_path / "results").mkdir()
    (tmp_path / "config").mkdir()
    shutil.copy(built / "results/manifest.json", tmp_path / "results")

    def said(content):
        if content is not None:
            text = content if isinstance(content, bytes) else yaml.safe_dump(content).encode()
            (tmp_path / "config/config.yaml").write_bytes(text)
        text = "\n".join(config_notes(FinishedRun(tmp_path)))
        assert "the config that results/manifest.json records" in text
        return text

    return said


def test_no_file_or_one_that_differs_only_in_how_the_work_is_done_gets_no_notice(notes):
    assert "has no config/config.yaml" in notes(None)
    assert notes(SMALL | {"chunk_size": 500}).endswith("agrees with it.")


def test_each_key_that_differs_is_named(notes):
    text = notes(SMALL | {"seed": 1, "figures": {"width_mm": 85}})
    assert "seed (2013 in the run, 1 in the file)" in text
    assert "figures.width_mm (165.1 in the run, 85.0 in the file)" in text
    assert "--configfile" in text and "--forceall" in text


def test_beside_a_snakefile_the_file_is_the_whole_config(built, notes, tmp_path):
    (tmp_path / "Snakefile").touch()
    recorded = FinishedRun(built.folder).manifest_config
    assert list(recorded["commodities"]) == ["wti"]
    assert notes(recorded).endswith("agrees with it.")


@pytest.mark.parametrize(
    "content", [b"", b"seed: [", b"- 1", b"\xff\x00", b"sede: 1", b"1: 2", b"seed: 2001-13-45"]
)
def test_a_broken_file_is_a_notice(notes, content):
    assert "Notice: config/config.yaml could not be compared" in notes(content)
