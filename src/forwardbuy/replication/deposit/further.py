"""The further files that a depositor includes, such as the data that a policy opens."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePath

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.replication.fetching import store

_ELSEWHERE = "inputs/further"
# In a deposit these would pass for the records of a rerun.
_RECORDS = ("logs", ".snakemake")


@dataclass(frozen=True)
class FurtherFile:
    """A file and its path in a deposit. One that `is_moved` is not where a policy would look."""

    place: str
    content: bytes
    is_moved: bool

    @property
    def sha256(self) -> str:
        """The hash of the file's bytes."""
        return store.sha256_of(self.content)


def _files_at(path: Path, out: Path) -> list[Path]:
    """Return a file, or a folder's files but for hidden ones and the zip being written."""
    if path.is_file():
        files = [path]
    else:
        files = [
            file
            for file in sorted(path.rglob("*"))
            if file.is_file()
            and not any(p.startswith((".", "__pycache__")) for p in file.relative_to(path).parts)
        ]
    files = [file for file in files if file.resolve() != out.resolve()]
    if not files:
        raise ForwardbuyError(
            f"--include: there is no file to include at {printable(str(path), 300)}. Give the "
            f"path of a file or a folder, from {Path.cwd()}."
        )
    return files


def _path_from(folder: Path, file: Path) -> PurePath | None:
    """Return the file's path inside the folder. A link keeps the name that a policy opens."""
    absolute = Path(os.path.normpath(file.absolute()))
    for parent in absolute.parents:
        if parent.resolve() == folder.resolve():
            return absolute.relative_to(parent)
    return None


def further_files(
    paths: Iterable[Path], folders: Iterable[tuple[Path, PurePath]], out: Path
) -> list[FurtherFile]:
    """Return the files at `paths`, each as it lies from every one of the `folders` that holds it.

    `folders` pairs the run's folder, and each with a policy's code, with its path in the deposit.
    A policy may open a file from its working directory or from beside its code.
    """
    folders, files = list(folders), set()
    for path in paths:
        for file in _files_at(path, out):
            places = [
                home / inside for folder, home in folders if (inside := _path_from(folder, file))
            ]
            if any(place.parts[0] in _RECORDS for place in places):
                raise ForwardbuyError(
                    f"--include: {printable(str(file), 300)} is among the workflow's records, "
                    "which a rerun must make for itself. Include a copy from another folder."
                )
            moved = PurePath(_ELSEWHERE, path.resolve().name, file.relative_to(path))
            for place in places or [moved]:
                files.add(FurtherFile(place.as_posix(), file.read_bytes(), is_moved=not places))
    return sorted(files, key=lambda file: file.place)


def refuse_withheld(files: Iterable[FurtherFile], withheld: Mapping[str, str]) -> None:
    """Raise an error if a file is one that is left out. `withheld` gives the series by hash."""
    for file in files:
        if file.sha256 in withheld:
            raise ForwardbuyError(
                f"--include would pack {printable(file.place, 200)}, the file of "
                f"{withheld[file.sha256]} that --without-raw leaves out. Include only the others."
            )
