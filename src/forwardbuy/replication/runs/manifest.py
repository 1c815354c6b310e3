"""What went into a run and what came out, with nothing that depends on its time or place."""

from __future__ import annotations

import json
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from forwardbuy.atomic import write_atomically
from forwardbuy.replication.workflow.records import Record, paths_of, sha256_of
from forwardbuy.replication.workflow.steps import as_json, versions
from forwardbuy.replication.workflow.targets import SOURCES, read_rows

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings


def _jobs(outputs: Iterable[str]) -> list[dict[str, object]]:
    """Return the jobs behind these files, and behind their inputs."""
    records: dict[str, Record] = {}
    pending = list(outputs)
    while pending:
        if (record := Record.of(pending.pop())) and record.log not in records:
            records[record.log] = record
            pending += paths_of(record.inputs)
    fields = ("rule", "wildcards", "inputs", "outputs")
    return [{key: getattr(records[log], key) for key in fields} for log in sorted(records)]


def write_manifest(outputs: list[str], config: Settings, path: Path) -> None:
    """Write the manifest as JSON."""
    first, count = config.seed, config.repeats.seeds
    manifest = {
        "inputs": read_rows(SOURCES),
        "config": json.loads(as_json(config)),
        "seeds": {"demands": first, "audit": first, "repeats": [first, first + count - 1]},
        "versions": versions(),
        "outputs": {output: sha256_of(output) for output in sorted(outputs)},
        "jobs": _jobs(outputs),
    }
    write_atomically(path, (json.dumps(manifest, indent=2) + "\n").encode())
