"""Write a file whole or not at all, and tell by its hash whether it has changed."""

import codecs
import hashlib
import os
from pathlib import Path


def write_atomically(path: str | Path, content: bytes) -> None:
    """Replace `path` with `content` in one step."""
    target = Path(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    # Hidden, so that what a kill leaves behind is never taken for a price file.
    partial = target.with_name(f".{target.name}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def sha256_of(path: Path) -> str:
    """Return a file's SHA-256, or nothing if there is no such file."""
    if not path.is_file():
        return ""
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def rows_sha256_of(path: Path) -> str:
    """Return the same, except that a CSV's hash ignores the order of its rows and its line ends."""
    if path.suffix != ".csv" or not path.is_file():
        return sha256_of(path)
    lines = path.read_bytes().removeprefix(codecs.BOM_UTF8).splitlines()
    return hashlib.sha256(b"\n".join([*lines[:1], *sorted(lines[1:])])).hexdigest()
