"""The further files that the studies use if they can get them."""

import logging
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.files.cells import Column
from forwardbuy.prices.files.reader import file_content, find_columns
from forwardbuy.replication.fetching import store
from forwardbuy.replication.fetching.notices import missing_extra_notice
from forwardbuy.replication.fetching.options import FetchOptions
from forwardbuy.replication.fetching.routes import host_of
from forwardbuy.replication.fetching.saved import describe_copy, files_in, saved_since
from forwardbuy.replication.fetching.unforeseen import any_failure_as_refusal

Extract = TypeVar("Extract")

_log = logging.getLogger(__name__)


def fetch_extra(
    name: str, url: str, extract: Callable[[list[Column]], Extract], options: FetchOptions
) -> tuple[Extract | None, str]:
    """Return what `extract` makes of the first file that it accepts, and where that came from.

    Saved files come first, then the kept ones, then `url`. If none serves, it says why.
    """
    folder = Path(options.store) / name
    raw_paths = [path for raw_folder in options.raw_files for path in files_in(raw_folder)]
    for path, origin in _candidates(raw_paths, folder):
        try:
            content = file_content(path)
            extracted = extract(find_columns(content))
        except ForwardbuyError:
            continue
        if options.keeps_files and path in raw_paths:
            copied = describe_copy(path.name, [], options.store)
            _warn(store.keep_copy(folder, content, copied, series=name, fingerprint=""))
        return extracted, origin
    if options.offline:
        return None, missing_extra_notice(url, [], options)

    # Its libraries are too slow to import in a run that downloads nothing.
    from forwardbuy.replication.fetching.client import Client

    try:
        with any_failure_as_refusal():
            content = Client(options.download).get(url)
            extracted = extract(find_columns(content))
    except ForwardbuyError as error:
        _log.warning("%s: %s", name, error)
        return None, missing_extra_notice(url, [(host_of(url), str(error).rstrip("."))], options)
    if options.keeps_files:
        _warn(store.keep(folder, content, route=url, series=name, fingerprint=""))
    return extracted, url


def _candidates(raw_paths: list[Path], folder: Path) -> Iterator[tuple[Path, str]]:
    """Yield each file to try, with the name to report it by."""
    for path in raw_paths:
        yield path, path.name
    record, _ = store.latest(folder) or ({}, b"")
    if copied := record.get("copied"):
        for path in saved_since(copied, str(folder.parent)):
            yield path, path.name
        yield folder / record["file"], copied["name"]
    for path in files_in(str(folder.parent)):
        yield path, path.name
    for series_folder in sorted(folder.parent.glob("*/")):
        record, _ = store.latest(series_folder) or ({}, b"")
        if record:
            name = record["copied"]["name"] if "copied" in record else record["file"]
            yield series_folder / record["file"], name


def _warn(notice: str) -> None:
    if notice:
        _log.warning(notice)
