"""The further files that the studies use if they can get them."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Column
from forwardbuy.files.reader import file_content, find_columns
from forwardbuy.replication.fetching import store
from forwardbuy.replication.fetching.options import FetchOptions
from forwardbuy.replication.fetching.routes import any_failure_as_refusal, check_pin, host_of
from forwardbuy.replication.fetching.sources import Failures, missing_extra_notice
from forwardbuy.replication.fetching.store import describe_copy, files_in, saved_since

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Archive

Extract = TypeVar("Extract")

_log = logging.getLogger(__name__)


class _Candidate(NamedTuple):
    """A file to try, the name to report it by, and whether a run downloaded it."""

    path: Path
    origin: str
    is_download: bool = False


def fetch_extra(
    name: str,
    url: str,
    extract: Callable[[list[Column]], Extract],
    options: FetchOptions,
    *,
    archive: Archive | None = None,
    is_preferred: Callable[[Extract], bool] = lambda _: True,
    insists_on_url: bool = False,
) -> tuple[Extract | None, str]:
    """Return what `extract` makes of a file that it accepts, and where that came from.

    Saved files come first, then the kept ones, then `archive`, then `url`. Among the saved and the
    kept, the first that `is_preferred` goes ahead. With `insists_on_url`, a download kept from
    another address serves only if `url` does not. If nothing serves, it says why.
    """
    folder = Path(options.store) / name
    raw_paths = [path for raw_folder in options.raw_files for path in files_in(raw_folder)]
    candidates = list(_candidates(raw_paths, folder))
    reserves = [
        candidate
        for candidate in candidates
        if insists_on_url and candidate.is_download and candidate.origin != url
    ]
    ahead = [candidate for candidate in candidates if candidate not in reserves]
    if best := _best(ahead, extract, is_preferred):
        candidate, content, extracted = best
        if options.keeps_files and candidate.path in raw_paths:
            copied = describe_copy(candidate.path.name, [], options.store)
            _warn(store.keep_copy(folder, content, copied, series=name, fingerprint=""))
        return extracted, candidate.origin

    addresses: list[tuple[str, Archive | None]] = [(archive.url, archive)] if archive else []
    addresses.append((url, None))
    failures: Failures = []
    for address, pin in [] if options.offline else addresses:
        # Its libraries are too slow to import in a run that downloads nothing.
        from forwardbuy.replication.fetching.client import Client

        try:
            with any_failure_as_refusal():
                content = Client(options.download).get(address)
                if pin:
                    check_pin(pin, content)
                extracted = extract(find_columns(content))
        except ForwardbuyError as error:
            _log.warning("%s: %s: %s", name, host_of(address), error)
            failures.append((host_of(address), str(error).rstrip(".")))
            continue
        if options.keeps_files:
            _warn(store.keep(folder, content, route=address, series=name, fingerprint=""))
        return extracted, address

    if best := _best(reserves, extract, is_preferred):
        candidate, _, extracted = best
        return extracted, candidate.origin
    # An archive that has just failed is no remedy.
    by_hand = archive.url if archive and not failures else url
    return None, missing_extra_notice(by_hand, failures, options)


def _best(
    candidates: list[_Candidate],
    extract: Callable[[list[Column]], Extract],
    is_preferred: Callable[[Extract], bool],
) -> tuple[_Candidate, bytes, Extract] | None:
    """Return the first preferred file that serves, or else the first that serves at all."""
    first = None
    for candidate in candidates:
        try:
            content = file_content(candidate.path)
            extracted = extract(find_columns(content))
        except ForwardbuyError:
            continue
        if is_preferred(extracted):
            return candidate, content, extracted
        first = first or (candidate, content, extracted)
    return first


def _candidates(raw_paths: list[Path], folder: Path) -> Iterator[_Candidate]:
    """Yield each file to try, in order."""
    for path in raw_paths:
        yield _Candidate(path, path.name)
    record, _ = store.latest(folder) or ({}, b"")
    if copied := record.get("copied"):
        for path in saved_since(copied, str(folder.parent)):
            yield _Candidate(path, path.name)
        yield _Candidate(folder / record["file"], copied["name"])
    for path in files_in(str(folder.parent)):
        yield _Candidate(path, path.name)
    for series_folder in sorted(folder.parent.glob("*/")):
        record, _ = store.latest(series_folder) or ({}, b"")
        if "copied" in record:
            yield _Candidate(series_folder / record["file"], record["copied"]["name"])
        elif record:
            yield _Candidate(series_folder / record["file"], record["route"], is_download=True)


def _warn(notice: str) -> None:
    if notice:
        _log.warning(notice)
