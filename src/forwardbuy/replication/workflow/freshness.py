"""Decide when the fetch must run again, though its outputs exist."""

import hashlib
import json
import uuid
from collections.abc import Iterable
from pathlib import Path

from forwardbuy.atomic import write_atomically
from forwardbuy.replication.workflow.records import NOTES

_STATE = NOTES / "last_fetch.json"


def fetch_marker(series: Iterable[str]) -> str:
    """Return the fetch's first output, which is the only one that Snakemake looks for.

    It is named after the series, so that a run with another series finds it missing.
    """
    return str(NOTES / f"fetched_{hashlib.sha256(' '.join(series).encode()).hexdigest()[:12]}")


def fetch_token(force: bool, only_reporting: bool) -> str:
    """Return the last fetch's token if it left nothing to try again, and otherwise a new one.

    The token is a parameter of the rule, so Snakemake reruns the rule just when it is new.
    Its report would then leave out every job after the fetch.
    """
    try:
        state = json.loads(_STATE.read_bytes())
        if only_reporting or (state["settled"] and not force):
            return str(state["token"])
    except (OSError, ValueError, KeyError):
        pass
    return uuid.uuid4().hex


def record_fetch(marker: Path, token: str, settled: bool) -> None:
    """Note a finished fetch for `fetch_marker` and `fetch_token`."""
    for earlier in NOTES.glob("fetched_*"):
        earlier.unlink()
    write_atomically(marker, b"")
    write_atomically(_STATE, json.dumps({"token": token, "settled": settled}).encode())


def file_stamps(places: Iterable[str | None]) -> list[tuple[str, int, int]]:
    """Return the name, size and time of each given file, and of the files in each given folder."""
    paths = []
    for place in map(Path, filter(None, places)):
        paths += sorted(place.glob("[!.]*")) if place.is_dir() else [place]
    return [(p.name, p.stat().st_size, p.stat().st_mtime_ns) for p in paths if p.is_file()]
