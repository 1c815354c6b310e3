"""The further files that the studies use if they can get them."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Column
from forwardbuy.replication.fetching import store
from forwardbuy.replication.fetching.ladder import Copy, Fetcher, Ladder, Place, Value
from forwardbuy.replication.fetching.options import FetchOptions, files_in
from forwardbuy.replication.fetching.routes import FileRoute, public_address

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Archive, Route

_log = logging.getLogger(__name__)


def fetch_extra(
    name: str,
    url: str,
    extract: Callable[[list[Column]], Value],
    options: FetchOptions,
    *,
    archive: Archive | None = None,
    is_preferred: Callable[[Value], bool] = lambda _: True,
    insists_on_url: bool = False,
) -> tuple[Value | None, str]:
    """Return what `extract` makes of a file that it accepts, and where that came from.

    `archive` is tried before `url`. Among the files on disk, the first that `is_preferred` goes
    ahead. With `insists_on_url`, a download kept from another address serves only if `url` does
    not. If nothing serves, the second value says why.
    """
    routes = [FileRoute(archive.url, archive.sha256)] if archive else []
    routes.append(FileRoute(url))
    insisted = public_address(url) if insists_on_url else None
    ladder = _ExtraLadder(name, routes, Fetcher(options), extract, is_preferred, insisted)
    if copy := ladder.climb():
        for notice in filter(None, copy.notices):
            _log.warning(notice)
        return copy.value, copy.name
    # An archive that has just failed is no remedy.
    by_hand = archive.url if archive and not ladder.failures else url
    return None, ladder.with_cause(f", and no saved file has it. {ladder.remedy(by_hand)}")


class _ExtraLadder(Ladder[Value]):
    """Takes any file that `extract` accepts, even one that was kept for another series."""

    def __init__(
        self,
        name: str,
        routes: list[FileRoute],
        fetcher: Fetcher,
        extract: Callable[[list[Column]], Value],
        is_preferred: Callable[[Value], bool],
        insisted_address: str | None,
    ) -> None:
        super().__init__(name, routes, fetcher)
        self.extract = extract
        self.is_preferred = is_preferred
        self.insisted_address = insisted_address

    def saved_copies(self, paths: list[Path], place: Place) -> Iterator[Copy[Value]]:
        for path in paths:
            yield from self._if_good(path, place, path.name)

    def copied(self) -> store.Copied | None:
        record, _ = store.latest(self.folder) or ({}, b"")
        return record.get("copied")

    def kept_copies(self) -> Iterator[Copy[Value]]:
        if self.copied():
            yield from self._kept_in([self.folder])
            # The files that the copy was preferred to still serve if it does not.
            yield from self.saved_copies(files_in(self.options.store), "saved")
        yield from self._kept_in(self._series_folders())

    def choose(self, places: Iterable[Iterable[Copy[Value]]]) -> Copy[Value] | None:
        first = None
        for copy in chain.from_iterable(places):
            if self.is_preferred(copy.value):
                return copy
            first = first or copy
        return first

    def read_download(
        self, columns: list[Column], route: Route | FileRoute
    ) -> tuple[Value, list[str]]:
        return self.extract(columns), []

    def fallback(self) -> Copy[Value] | None:
        return self.choose([self._kept_in(self._series_folders(), from_other_addresses=True)])

    def details(self, copy: Copy[Value]) -> dict[str, str]:
        return {"series": self.folder.name, "fingerprint": ""}

    def _series_folders(self) -> list[Path]:
        return sorted(Path(self.options.store).glob("*/"))

    def _kept_in(
        self, folders: list[Path], from_other_addresses: bool = False
    ) -> Iterator[Copy[Value]]:
        """Yield each folder's newest file, if good. Those from other addresses come apart."""
        for folder in folders:
            record, _ = store.latest(folder) or ({}, b"")
            if not record:
                continue
            if "copied" in record:
                name, is_from_other_address = record["copied"]["name"], False
            else:
                name = record["route"]
                is_from_other_address = self.insisted_address not in (None, public_address(name))
            if is_from_other_address == from_other_addresses:
                yield from self._if_good(folder / record["file"], "kept", name)

    def _if_good(self, path: Path, place: Place, name: str) -> list[Copy[Value]]:
        try:
            content, columns = self.fetcher.parse(path)
            return [Copy(place, name, content, self.extract(columns))]
        except ForwardbuyError:
            return []
