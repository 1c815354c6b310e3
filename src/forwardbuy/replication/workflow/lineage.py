"""The jobs behind a file, as their logs tell, and whether they belong to one run."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.workflow.job import Job, last_writers
from forwardbuy.replication.workflow.layout import OUTPUT_FOLDERS, paths_of


def results_behind(paths: Iterable[str], writers: Mapping[str, Mapping[str, Any]]) -> list[str]:
    """Return the results among `paths`, and all that they were made from, in order of name."""
    reached, pending = set(), list(paths)
    while pending:
        path = pending.pop()
        if path.startswith(OUTPUT_FOLDERS) and path not in reached:
            reached.add(path)
            pending += paths_of(writers[path]["inputs"]) if path in writers else []
    return sorted(reached)


def _differences(used: Any, wanted: Any, key: str = "") -> Iterator[str]:
    """Describe each key that two excerpts of a config both have, with different values."""
    if isinstance(used, dict) and isinstance(wanted, dict):
        for name in used:
            if name in wanted:
                yield from _differences(used[name], wanted[name], f"{key}.{name}" if key else name)
    elif used != wanted:
        yield f"{key} {used}, where this run has {wanted}"


def refuse_results_of_other_runs(job: Job) -> None:
    """Raise an error if a result behind the job's inputs was made under another config.

    Snakemake does not know of a command that was run by hand, but the command's log does.
    """
    writers = last_writers(job.folder)
    behind = results_behind(paths_of(job.inputs), writers)
    entries = {path: writers[path] for path in behind if path in writers}
    for path, entry in entries.items():
        for difference in _differences(entry.get("config", {}), job.config):
            raise _refusal(job.locate(path), f"with {difference}")
    for path, entry in entries.items():
        for source, sha256 in entry.get("read", {}).items():
            if source in writers and writers[source]["written"][source] != sha256:
                raise _refusal(job.locate(path), f"from another version of {job.locate(source)}")


def _refusal(file: Path, cause: str) -> ForwardbuyError:
    return ForwardbuyError(
        f"{file} was made {cause}. Run again with --forcerun {file}, which replaces it."
    )
