"""Outputs of jobs that were killed. Snakemake overlooks those of jobs that follow a checkpoint."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from forwardbuy.replication.workflow.records import NOTES, forget

_MARKS = NOTES / "unfinished"
_LOCKS = Path(".snakemake/locks")


@contextmanager
def unfinished(paths: list[str]) -> Iterator[None]:
    """Mark files while a job writes them, so that only a kill leaves the marks behind."""
    for path in paths:
        (_MARKS / path).parent.mkdir(parents=True, exist_ok=True)
        (_MARKS / path).touch()
    try:
        yield
    finally:
        for path in paths:
            (_MARKS / path).unlink(missing_ok=True)


def remove_unfinished() -> None:
    """Delete what killed jobs left, so that they run again; but not while another run is on."""
    if any(_LOCKS.glob("*")):
        return
    for mark in [mark for mark in _MARKS.rglob("*") if mark.is_file()]:
        (path := mark.relative_to(_MARKS)).unlink(missing_ok=True)
        forget(path.as_posix())
        mark.unlink()
