"""The files saved by hand: in the raw_files folders, and loose in the store."""

from pathlib import Path

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.reader import file_content
from forwardbuy.replication.fetching.store import Copied, sha256_of


def files_in(folder: str) -> list[Path]:
    """Return a folder's files, without the hidden ones."""
    return [path for path in sorted(Path(folder).glob("[!.]*")) if path.is_file()]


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
