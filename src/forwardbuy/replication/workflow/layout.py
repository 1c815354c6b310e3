"""Where a run keeps its files, and how a job names them."""

import time
from pathlib import Path

from forwardbuy.packaged import WORKFLOW_ROOT

Files = dict[str, list[str]]
"""A job's inputs or outputs by name."""

PACKAGED = "forwardbuy:"  # Marks a file of the workflow's own, whose place no result may depend on.
OUTPUT_FOLDERS = ("results/", "figures/", "paper/")
SOURCES_FILE = "results/sources/sources.csv"
MANIFEST, STUDIES_MANIFEST = "results/manifest.json", "results/studies/manifest.json"
STORE = "data/raw"


def paths_of(files: Files) -> list[str]:
    """Return every path, once."""
    return list(dict.fromkeys(path for paths in files.values() for path in paths))


def portable_path(path: Path, folder: Path) -> str:
    """Name a file relative to the run's folder, or else to the workflow's."""
    if path.is_relative_to(folder) and path.is_absolute() == folder.is_absolute():
        return path.relative_to(folder).as_posix()
    path, root = path.resolve(), WORKFLOW_ROOT.resolve()
    if path.is_relative_to(root):
        return PACKAGED + path.relative_to(root).as_posix()
    return path.as_posix()


def renew_if_records_are_lost(stamp: Path, folder: Path) -> None:
    """Write the time to `stamp` if it is missing, or if the run in `folder` has no logs."""
    if not stamp.exists() or not any(folder.glob("logs/*.log")):
        stamp.parent.mkdir(parents=True, exist_ok=True)
        stamp.write_text(f"{time.time()}\n")
