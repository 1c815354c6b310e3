"""Providers' files as they came: those kept with a record, and those saved by hand."""

import datetime
import hashlib
import json
from pathlib import Path
from typing import Any, TypedDict

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.integrity import write_atomically
from forwardbuy.files.opening import file_content
from forwardbuy.replication.fetching.options import files_in
from forwardbuy.replication.workflow.layout import PROVENANCE

FORMAT = 1
_SUFFIXES = {b"PK": "xlsx", b"\xd0\xcf": "xls", b"{": "json", b"<": "xml"}


class Copied(TypedDict):
    """What a later run needs to treat a copy as it would the file in the raw_files folder.

    `ahead_of` holds the hashes of the files saved in the store that it was preferred to.
    """

    name: str
    notices: list[str]
    ahead_of: list[str]


def sha256_of(content: bytes) -> str:
    """Return the hash by which a record knows its file."""
    return hashlib.sha256(content).hexdigest()


def downloads(folder: Path) -> list[dict[str, Any]]:
    """Return the records of a series' files, oldest first."""
    path = folder / PROVENANCE
    if not path.exists():
        return []
    try:
        provenance = json.loads(path.read_bytes())
        if provenance["format"] == FORMAT:
            return list(provenance["downloads"])
    except (ValueError, LookupError, TypeError):
        pass
    raise ForwardbuyError(
        f"{path} is damaged, or from a newer forwardbuy. Upgrade, or move its folder away."
    )


def latest(folder: Path) -> tuple[dict[str, Any], bytes] | None:
    """Return the newest file that is still as it was recorded."""
    for record in reversed(downloads(folder)):
        path = folder / record["file"]
        content = path.read_bytes() if path.is_file() else b""
        if sha256_of(content) == record["sha256"]:
            return record, content
    return None


def keep(folder: Path, content: bytes, **details: str) -> str:
    """Add a download, or return a notice of why that failed."""
    return _write(folder, content, [*downloads(folder), _new_record(content, details)])


def keep_copy(folder: Path, content: bytes, copied: Copied, **details: str) -> str:
    """Add a file from a raw_files folder, or return a notice of why that failed.

    If the newest record is of the same bytes, that record is marked as copied and none is added.
    """
    records = downloads(folder)
    if not records or records[-1]["sha256"] != sha256_of(content):
        records.append(_new_record(content, {"route": copied["name"], **details}))
    elif records[-1].get("copied") == copied and latest(folder) == (records[-1], content):
        return ""
    records[-1]["copied"] = copied
    return _write(folder, content, records)


def _new_record(content: bytes, details: dict[str, str]) -> dict[str, Any]:
    digest = sha256_of(content)
    suffix = next((s for start, s in _SUFFIXES.items() if content.startswith(start)), "csv")
    now = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
    return {"file": f"{digest[:12]}.{suffix}", "sha256": digest, "time": now, **details}


def _write(folder: Path, content: bytes, records: list[dict[str, Any]]) -> str:
    """Write the newest record's file and then the records, so that a kill loses nothing."""
    provenance = {"format": FORMAT, "downloads": records}
    try:
        write_atomically(folder / records[-1]["file"], content)
        write_atomically(folder / PROVENANCE, json.dumps(provenance, indent=2).encode())
    except OSError as error:
        return f"The file could not be kept in {folder}: {error.strerror}."
    return ""


def describe_copy(name: str, notices: list[str], store: str) -> Copied:
    """Describe a file from a raw_files folder, which goes ahead of all now saved in the store."""
    return Copied(name=name, notices=notices, ahead_of=sorted(map(_identity, files_in(store))))


def saved_since(copied: Copied | None, store: str) -> list[Path]:
    """Return the files saved in the store, without those that a copy was preferred to."""
    if not copied:
        return files_in(store)
    return [path for path in files_in(store) if _identity(path) not in copied["ahead_of"]]


def _identity(path: Path) -> str:
    try:
        return sha256_of(file_content(path))
    except ForwardbuyError:
        return path.name  # A file that cannot be read has nothing else to be known by.
