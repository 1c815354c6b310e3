"""The jobs' logs. A finished job's ends with its files, and a hash of those that it wrote."""

import json
import logging
import sys
import time
import warnings
from pathlib import Path
from typing import Any

from forwardbuy.errors import ForwardbuyWarning
from forwardbuy.hashing import rows_sha256_of
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.layout import paths_of

JOB_FIELDS = ("rule", "wildcards", "inputs", "outputs")
_FINISHED = "Finished: "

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


def log_finished(job: Job) -> None:
    """Write the last line of a job's log."""
    entry = {name: getattr(job, name) for name in JOB_FIELDS}
    entry["written"] = {path: rows_sha256_of(job.locate(path)) for path in paths_of(job.outputs)}
    _log.info("%s%s", _FINISHED, json.dumps(entry | {"time": time.time()}))


def last_writers(folder: Path) -> dict[str, dict[str, Any]]:
    """Return, for each file of the run in `folder`, the entry of the last job that wrote it."""
    entries = []
    for log in folder.glob("logs/*.log"):
        try:
            entries.append(json.loads(log.read_text("utf-8").rpartition(_FINISHED)[2]))
        except (OSError, ValueError):
            continue  # Its job failed, or is still running.
    entries.sort(key=lambda entry: entry["time"])
    return {path: entry for entry in entries for path in entry["written"]}
