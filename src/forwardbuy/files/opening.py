"""Read a file within the limit on its size, and name it in any refusal."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import (
    MOST_BYTES,
    check_bytes,
)


def file_content(path: str | Path) -> bytes:
    """Return a file's bytes, without reading past the limit."""
    try:
        with Path(path).open("rb") as stream:
            content = stream.read(MOST_BYTES + 1)
    except OSError as error:
        raise ForwardbuyError(f"{error.strerror}. Check the file's name and place.") from None
    check_bytes(len(content))
    return content


@contextmanager
def naming(path: str | Path) -> Iterator[None]:
    """Put a file's name before any refusal."""
    try:
        yield
    except ForwardbuyError as error:
        raise ForwardbuyError(f"{printable(str(path), 200)}: {error}") from None
