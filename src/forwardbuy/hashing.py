"""Hashes of files."""

import codecs
import hashlib
from pathlib import Path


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
