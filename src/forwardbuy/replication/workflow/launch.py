"""Run the packaged workflow in a folder of the user's."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from forwardbuy.errors import ForwardbuyError
from forwardbuy.packaged import WORKFLOW_ROOT

_MARKER = ".forwardbuy"
_OUTPUT_FOLDERS = ("results", "figures", "paper", "logs")


def claim_folder(folder: Path) -> None:
    """Mark a folder as the workflow's, unless its outputs could replace something there."""
    if (folder / _MARKER).exists():
        return
    for place in (folder / name for name in _OUTPUT_FOLDERS):
        if place.is_file() or (place.is_dir() and any(place.iterdir())):
            raise ForwardbuyError(
                f"{place} already exists, and the workflow writes there. Choose a new folder."
            )
    folder.mkdir(parents=True, exist_ok=True)
    (folder / _MARKER).write_text(
        "`forwardbuy replicate` may rewrite its outputs in this folder.\n"
    )


def run_workflow(folder: Path, cores: int, arguments: Sequence[str]) -> int:
    """Run Snakemake there, and return its exit status. No code is copied, so none goes stale."""
    claim_folder(folder)
    environment = os.environ | {"PWD": str(Path.cwd())}  # Where a --configfile is looked for.
    if saved := environment.get("FORWARDBUY_RAW_FILES"):
        environment["FORWARDBUY_RAW_FILES"] = os.pathsep.join(
            str(Path(folder).resolve()) for folder in saved.split(os.pathsep)
        )
    places = {
        "--snakefile": WORKFLOW_ROOT / "Snakefile",
        "--workflow-profile": WORKFLOW_ROOT / "profiles" / "default",
        "--directory": folder.resolve(),
        "--cores": cores,
    }
    options = [f"{option}={value}" for option, value in places.items()]
    command = [sys.executable, "-m", "snakemake", *options, *arguments]
    return subprocess.run(command, env=environment, check=False).returncode
