"""The stamp that every job reads. Renewing it has every file made again when it is next asked for.

Snakemake compares a job's parameters with its records only if it has a record of each output. So
it misses a change of config or code once .snakemake/ is lost, and once a rule has gained an output.
"""

import hashlib
import json
import tempfile
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import IO


def outputs_fingerprint(outputs_by_rule: Iterable[Iterable[str]]) -> str:
    """Return a hash of which files each rule writes."""
    outputs = sorted(sorted(map(str, files)) for files in outputs_by_rule)
    return hashlib.sha256(json.dumps(outputs).encode()).hexdigest()[:16]


def stamp_holds(folder: Path, stamp: str, log: str, fingerprint: str) -> bool:
    """Say whether `folder` still has its records and logs, of rules with these outputs.

    `log` is that of the job that wrote the stamp.
    """
    if not (folder / stamp).is_file() or not (folder / log).is_file():
        return False
    return (folder / stamp).read_text("utf-8").startswith(fingerprint)


@cache
def _passing_file() -> IO[bytes]:
    # Beside the outputs, since a cluster's file server may have another clock than this machine.
    return tempfile.NamedTemporaryFile(dir=Path(".snakemake").resolve())


def new_file() -> str:
    """Return a file that is newer than any output, and that goes when this process ends."""
    return _passing_file().name
