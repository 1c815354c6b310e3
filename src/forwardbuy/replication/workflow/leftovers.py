"""Remove what the workflow wrote earlier and would not write now. Nothing else is touched."""

import json
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.workflow.records import (
    NOTES,
    PACKAGED,
    Record,
    forget,
    paths_of,
    recorded_paths,
    sha256_of,
)
from forwardbuy.replication.workflow.targets import MANIFEST

_OUTPUT = re.compile(r"(results|figures|paper)(/\w[\w.+-]*)+\.(csv|parquet|json|pdf|png)")
_TOUCH_SECONDS = 10  # Snakemake sets an output's time just after its job has closed the log.


def adopt_unrecorded() -> None:
    """Record as outdated the files that only a log or the manifest says the workflow wrote."""
    hashes: dict[str, str] = {}
    with suppress(OSError, ValueError, KeyError, TypeError):
        hashes = dict(json.loads(Path(MANIFEST).read_bytes())["outputs"])
    logs = dict.fromkeys(hashes, "")
    for log in Path("logs").glob("**/*.log"):
        for line in re.findall(r" INFO Wrote: (.*)", log.read_text("utf-8", "replace")):
            logs |= dict.fromkeys(line.split(), log.as_posix())
    for path, name in logs.items():
        if _OUTPUT.fullmatch(path) and Path(path).is_file() and not Record.of(path):
            is_whole = (
                name and Path(path).stat().st_mtime < Path(name).stat().st_mtime + _TOUCH_SECONDS
            )
            written = sha256_of(path) if is_whole and path not in hashes else hashes.get(path, "")
            Record("", {}, {}, {"file": [path]}, name, "", {path: written}).keep()


def stale_paths(is_current: Callable[[Record], bool]) -> list[str]:
    """Return the files whose job is not current, or whose inputs have since changed."""

    def is_unchanged(path: str, used: str) -> bool:
        if path.startswith(PACKAGED):
            return sha256_of(WORKFLOW_ROOT / path.removeprefix(PACKAGED)) == used
        made = Record.of(path)
        return made is not None and made.hashes[path] == used and not is_stale(path)

    @cache
    def is_stale(path: str) -> bool:
        record = Record.of(path)
        if record is None or not is_current(record):
            return True
        return not all(is_unchanged(own, record.hashes[own]) for own in paths_of(record.inputs))

    return sorted(p for p in recorded_paths() if not Path(p).is_relative_to(NOTES) and is_stale(p))


def remove_stale(paths: list[str]) -> tuple[list[str], list[str]]:
    """Delete these files and their logs; return those deleted, and those kept for being edited."""
    removed, kept, logs = [], [], set()
    for path in paths:
        record, found = Record.of(path), sha256_of(path)
        if found and (record is None or record.hashes[path] != found):
            kept.append(path)
            continue
        removed += [path] if found else []
        logs |= {record.log} if record and record.log else set()
        forget(path)
    logs -= {record.log for path in recorded_paths() if (record := Record.of(path))}
    for place in map(Path, [*removed, *logs]):
        place.unlink(missing_ok=True)
        with suppress(OSError):  # Only empty folders go.
            for folder in place.parents[:-2]:
                folder.rmdir()
    return removed, kept
