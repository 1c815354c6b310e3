"""A zip whose bytes depend on nothing but its files."""

import io
import stat
import zipfile
from collections.abc import Mapping

TOP_FOLDER = "replication"

_DATE = (1980, 1, 2, 0, 0, 0)  # A day after the earliest that a zip can hold, in any time zone.
_UNIX = 3


def zipped(files: Mapping[str, bytes]) -> bytes:
    """Return a zip with the files in one folder, in the order of their names."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in sorted(files.items()):
            entry = zipfile.ZipInfo(f"{TOP_FOLDER}/{name}", _DATE)
            entry.create_system, entry.external_attr = _UNIX, (stat.S_IFREG | 0o644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()
