"""File writes that either finish or leave the old file as it was."""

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
