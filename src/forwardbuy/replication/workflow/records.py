"""What each job wrote, and from what: kept beside Snakemake's own notes, and lost with them."""

import hashlib
import json
import shutil
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

from forwardbuy.atomic import write_atomically

Files = dict[str, list[str]]
"""A job's inputs or outputs by name."""

PACKAGED = "forwardbuy:"  # Marks a file of the workflow's own, whose place no result may depend on.
NOTES = Path(".snakemake/forwardbuy")
COPIES = NOTES / "copies"
_RECORDS = NOTES / "records"


def paths_of(files: Files) -> list[str]:
    """Return every path, once."""
    return list(dict.fromkeys(path for paths in files.values() for path in paths))


def sha256_of(path: str | Path) -> str:
    """Return a file's SHA-256, or nothing if there is no such file."""
    if not Path(path).is_file():
        return ""
    with Path(path).open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


@dataclass(frozen=True)
class Record:
    """A finished job. `hashes` covers its inputs and outputs, as it left them."""

    rule: str
    wildcards: dict[str, str]
    inputs: Files
    outputs: Files
    log: str
    fingerprint: str
    hashes: dict[str, str]

    def keep(self) -> None:
        """Note the job under each output, with a copy of each table to tell what was edited."""
        content = json.dumps(asdict(self)).encode()
        for path in paths_of(self.outputs):
            if path.endswith(".csv"):
                (COPIES / path).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, COPIES / path)
            write_atomically(_RECORDS / f"{path}.json", content)

    @classmethod
    def of(cls, path: str) -> Self | None:
        """Return the job that wrote a file."""
        try:
            return cls(**json.loads((_RECORDS / f"{path}.json").read_bytes()))
        except (OSError, ValueError, TypeError):
            return None


def recorded_paths() -> Iterator[str]:
    """Yield every file that a job has written."""
    for record in _RECORDS.glob("**/[!.]*.json"):
        yield record.relative_to(_RECORDS).as_posix().removesuffix(".json")


def forget(path: str) -> None:
    """Drop what is known of a file."""
    for place in (_RECORDS / f"{path}.json", COPIES / path):
        place.unlink(missing_ok=True)
