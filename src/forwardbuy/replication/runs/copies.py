"""The files beside a run, and whether each copy among them is of the run's own figure or table.

A copy is a figure as SVG, TIFF or EPS, or a table as LaTeX. It is made only when asked for, so no
manifest lists it. Its job's log has the hashes of the copy and of its original, and those decide:
a file's time, by which Snakemake goes, changes with any `touch`.

The Snakefile imports this module, so it must load no pandas.
"""

import shlex
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from forwardbuy.files.integrity import rows_sha256_of, sha256_of
from forwardbuy.replication.runs.finished import other_files
from forwardbuy.replication.workflow.job import last_writers
from forwardbuy.replication.workflow.layout import LATEX_OPENING, REPORT_FIGURES, latex_heading

_ORIGINAL_ENDINGS = {
    "figures": {".svg": ".pdf", ".tiff": ".pdf", ".eps": ".pdf"},
    "results": {".tex": ".csv"},
}


@dataclass
class Unlisted:
    """The files that no current manifest lists.

    Copies of the run's files are `current`, `stale`, or `unknown` if nothing shows which.
    """

    current: list[str] = field(default_factory=list)
    stale: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)
    others: list[str] = field(default_factory=list)


def original_of(path: str) -> str | None:
    """Return the file that the workflow would make this one from, if it has a copy's name."""
    file = PurePosixPath(path)
    ending = _ORIGINAL_ENDINGS.get(file.parts[0], {}).get(file.suffix)
    if not ending or path.startswith(REPORT_FIGURES):
        return None
    return str(file.with_suffix(ending))


def _is_made_from(
    original: str, copy: str, folder: Path, entry: Mapping[str, Any] | None
) -> bool | None:
    """Say whether a copy is of its original as that now is, or return None if nothing shows it."""
    read = entry.get("read", {}) if entry else {}
    if entry and original in read and entry["written"][copy] == rows_sha256_of(folder / copy):
        return bool(read[original] == rows_sha256_of(folder / original))
    # A LaTeX table also has the hash in its first line, which outlasts the logs.
    if copy.endswith(".tex"):
        content = (folder / copy).read_bytes()
        if content.startswith(LATEX_OPENING.encode()):
            return content.startswith(latex_heading(sha256_of(folder / original)).encode())
    return None


def unlisted_files(folder: Path, listed: Collection[str], wrong: Collection[str] = ()) -> Unlisted:
    """Sort the files that lie beside the run's `listed` ones, of which some may be `wrong`."""
    return sort_files(folder, other_files(folder, listed), listed, wrong)


def sort_files(
    folder: Path, paths: Sequence[str], listed: Collection[str], wrong: Collection[str] = ()
) -> Unlisted:
    """Sort these files by whether each is a current copy of a `listed` one."""
    unlisted = Unlisted()
    writers = last_writers(folder) if any(map(original_of, paths)) else {}
    for path in paths:
        original = original_of(path)
        if original is None or original not in listed:
            unlisted.others.append(path)
            continue
        is_faithful = _is_made_from(original, path, folder, writers.get(path))
        if original in wrong:
            # A copy that differs from a wrong file may still be of the right one.
            (unlisted.stale if is_faithful else unlisted.unknown).append(path)
        elif is_faithful is None:
            unlisted.unknown.append(path)
        else:
            (unlisted.current if is_faithful else unlisted.stale).append(path)
    return unlisted


def forcing(paths: Sequence[str]) -> str:
    """Return the option under which the workflow makes these files again, whatever their times."""
    return f"`--forcerun {shlex.join(paths)}`"


def copy_notices(unlisted: Unlisted) -> list[str]:
    """Return a line for each copy that is not known to be current, with its remedy."""
    stale = [
        f"{path}: stale, since it was not made from this run's {original_of(path)}. "
        f"Running with {forcing([path])} replaces it."
        for path in unlisted.stale
    ]
    unknown = [
        f"{path}: may be current or stale, since nothing ties it to this run's "
        f"{original_of(path)}. Running with {forcing([path])} replaces it."
        for path in unlisted.unknown
    ]
    return stale + unknown
