"""Open a finished run from its folder or from a zip, of which only results/ is unpacked."""

import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.replication.runs.finished import FinishedRun, is_output_path
from forwardbuy.replication.workflow.layout import MANIFEST


def _unpack_results(archive: zipfile.ZipFile, folder: Path, name: str) -> None:
    tops = {entry.removesuffix(MANIFEST) for entry in archive.namelist()}
    tops = {top for top in tops if top + MANIFEST in archive.namelist() and top.count("/") <= 1}
    if len(tops) != 1:
        raise ForwardbuyError(
            f"{name} does not hold one finished run. Give a zip that `forwardbuy deposit` wrote."
        )
    top = tops.pop()
    entries = [e for e in archive.infolist() if e.filename.startswith(f"{top}results/")]
    if sum(entry.file_size for entry in entries) > shutil.disk_usage(folder).free:
        raise ForwardbuyError(f"{name} is too large to unpack. Set TMPDIR to a folder with room.")
    for entry in entries:
        path = entry.filename.removeprefix(top)
        if not is_output_path(path):
            raise ForwardbuyError(
                f"{name} holds {printable(path)}, which is outside its run. Get another copy."
            )
        if not entry.is_dir():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            with archive.open(entry) as source, (folder / path).open("wb") as target:
                shutil.copyfileobj(source, target)


@contextmanager
def opened_run(path: Path) -> Iterator[FinishedRun]:
    """Yield the run in a folder or a zip. What is unpacked is removed afterwards."""
    name = printable(str(path), 300)
    if not path.exists():
        raise ForwardbuyError(f"{name} does not exist. Give a run's folder, or a deposit's zip.")
    if path.is_dir():
        yield FinishedRun(path)
        return
    with tempfile.TemporaryDirectory() as scratch:
        try:
            with zipfile.ZipFile(path) as archive:
                _unpack_results(archive, Path(scratch), name)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, UnicodeError) as error:
            raise ForwardbuyError(
                f"{name} cannot be read as a zip ({printable(str(error))}). Give a run's folder, "
                "or a whole copy of its deposit."
            ) from None
        try:
            yield FinishedRun(Path(scratch))
        except ForwardbuyError as error:
            raise ForwardbuyError(str(error).replace(scratch, name)) from None
