"""Downloads as served, each series in its own folder with a record of where they came from."""

import datetime
import hashlib
import json
from pathlib import Path
from typing import Any

from forwardbuy.atomic import write_atomically
from forwardbuy.errors import ForwardbuyError

FORMAT = 1
_SUFFIXES = {b"PK": "xlsx", b"\xd0\xcf": "xls", b"{": "json", b"<": "xml"}


def downloads(folder: Path) -> list[dict[str, Any]]:
    """Return the records of a series' downloads, oldest first."""
    path = folder / "provenance.json"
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
    """Return the newest download that is still as it was recorded."""
    for record in reversed(downloads(folder)):
        path = folder / record["file"]
        content = path.read_bytes() if path.is_file() else b""
        if hashlib.sha256(content).hexdigest() == record["sha256"]:
            return record, content
    return None


def keep(folder: Path, content: bytes, **details: str) -> str:
    """Add a download, or return a notice of why that failed.

    Earlier ones stay, and the record comes last, so a kill loses nothing.
    """
    digest = hashlib.sha256(content).hexdigest()
    suffix = next((s for start, s in _SUFFIXES.items() if content.startswith(start)), "csv")
    now = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
    record = {"file": f"{digest[:12]}.{suffix}", "sha256": digest, "time": now, **details}
    provenance = {"format": FORMAT, "downloads": [*downloads(folder), record]}
    try:
        write_atomically(folder / record["file"], content)
        write_atomically(folder / "provenance.json", json.dumps(provenance, indent=2).encode())
    except OSError as error:
        return f"The download could not be kept in {folder}: {error.strerror}."
    return ""
