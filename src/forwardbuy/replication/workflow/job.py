"""One job: its files and config, its log, and the guard against edited inputs."""

from __future__ import annotations

import json
import logging
import os
import platform
import re
import sys
import time
import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from forwardbuy.errors import ForwardbuyError, ForwardbuyWarning
from forwardbuy.files.integrity import rows_sha256_of, sha256_of
from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.workflow.layout import (
    MANIFEST,
    OUTPUT_FOLDERS,
    PACKAGED,
    Files,
    paths_of,
)

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings


@dataclass(frozen=True)
class Job:
    """One run of a rule, as a manifest records it and as the audit replays it.

    Paths are relative to `folder`, unless `moved` gives another folder for them.
    """

    rule: str
    wildcards: dict[str, str]
    inputs: Files
    outputs: Files
    config: Settings
    folder: Path = Path()
    moved: Mapping[str, Path] = field(default_factory=dict)
    is_audit: bool = False

    def locate(self, path: str) -> Path:
        """Return where a file really is."""
        if path.startswith(PACKAGED):
            return WORKFLOW_ROOT / path.removeprefix(PACKAGED)
        return self.moved.get(path, self.folder) / path


JOB_FIELDS = ("rule", "wildcards", "inputs", "outputs")
_FINISHED, _MACHINE = "Finished: ", "Machine: "

_log = logging.getLogger("forwardbuy")  # Not the root: urllib3 would log addresses, keys and all.


def start_log(path: Path | None) -> None:
    """Send the library's messages and warnings to a file, and its notices to the terminal too."""
    handler: logging.Handler = logging.NullHandler()
    if path:
        path.parent.mkdir(parents=True, exist_ok=True)
        handler = logging.FileHandler(path, "w", encoding="utf-8")
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    _log.addHandler(handler)
    _log.setLevel(logging.INFO)

    def show_warning(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
        _log.warning("%s: %s", category.__name__, message)
        if issubclass(category, ForwardbuyWarning):
            print(f"Notice: {message}", file=sys.stderr)

    warnings.showwarning = show_warning


def _machine() -> str:
    """Describe this kind of machine, with nothing that names it or its user."""
    parts = [f"{platform.system()} on {platform.machine()}"]
    with suppress(OSError):
        parts += re.findall(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text("utf-8"))[:1]
    parts.append(f"{os.cpu_count()} logical cores")
    with suppress(AttributeError, OSError, ValueError):
        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
        parts.append(f"{memory / 2**30:.0f} GiB of memory")
    return ", ".join(parts)


def logged_machine(log: Path) -> str:
    """Return the machine that a job's log describes, or nothing if it describes none."""
    match = re.search(rf" INFO {_MACHINE}(.+)", log.read_text("utf-8"))
    return match[1] if match else ""


def log_finished(job: Job) -> None:
    """Write the last lines of a job's log."""
    _log.info("%s%s", _MACHINE, _machine())
    entry = {name: getattr(job, name) for name in JOB_FIELDS}
    entry["config"] = job.config
    results = [path for path in paths_of(job.inputs) if path.startswith(OUTPUT_FOLDERS)]
    entry["read"] = {path: rows_sha256_of(job.locate(path)) for path in results}
    entry["written"] = {path: rows_sha256_of(job.locate(path)) for path in paths_of(job.outputs)}
    _log.info("%s%s", _FINISHED, json.dumps(entry | {"time": time.time()}))


def last_writers(folder: Path) -> dict[str, dict[str, Any]]:
    """Return, for each file of the run in `folder`, the entry of the last job that wrote it."""
    entries = []
    for log in folder.glob("logs/**/*.log"):
        try:
            entry = json.loads(log.read_text("utf-8").partition(f" INFO {_FINISHED}")[2])
        except (OSError, ValueError):
            continue  # Its job failed, or is still running.
        entries.append(entry | {"log": log})
    entries.sort(key=lambda entry: entry["time"])
    return {path: entry for entry in entries for path in entry["written"]}


def _listed_hashes(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / MANIFEST).read_bytes())["outputs"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def refuse_edited_inputs(job: Job) -> None:
    """Raise an error if a result that the job reads is not as the workflow wrote it.

    The logs say how it was written, or else the manifest does. Sorting a table is no edit.
    """
    writers = last_writers(job.folder)
    for path in paths_of(job.inputs):
        file = job.locate(path)
        if not path.startswith(OUTPUT_FOLDERS) or not file.exists():
            continue
        if path in writers:
            if rows_sha256_of(file) != writers[path]["written"][path]:
                raise ForwardbuyError(
                    f"{file} was edited after its job wrote it. Move it aside, and run again."
                )
        elif sha256_of(file) != _listed_hashes(job.folder).get(path):
            raise ForwardbuyError(
                f"No log says that a job wrote {file}, so it may have been edited. Move it aside "
                "and run again, or make every file again with --forceall."
            )
