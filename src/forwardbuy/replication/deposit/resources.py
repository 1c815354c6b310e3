"""The time, memory and machines that a run's logs record."""

import csv
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from forwardbuy.replication.workflow.logs import last_writers, logged_machine


@dataclass
class Resources:
    """For each job that was measured, its `seconds` and its peak memory in `megabytes`."""

    machines: list[str] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)
    megabytes: list[float] = field(default_factory=list)


def logged_resources(folder: Path, outputs: Iterable[str]) -> Resources:
    """Return what the logs still say of the jobs that wrote `outputs`."""
    writers = last_writers(folder)
    logs = sorted({writers[path]["log"] for path in outputs if path in writers})
    resources = Resources(sorted(set(map(logged_machine, logs)) - {""}))
    for log in logs:
        # A job that ends before its memory is sampled has "NA" there.
        with suppress(OSError, LookupError, TypeError, ValueError):
            lines = (log.parent / "times" / f"{log.stem}.tsv").read_text("utf-8").splitlines()
            row = list(csv.DictReader(lines, delimiter="\t"))[-1]
            resources.seconds.append(float(row["s"]))
            resources.megabytes.append(float(row["max_rss"]))
    return resources
