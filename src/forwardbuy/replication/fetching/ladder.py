"""The order in which a file is looked for: saved by hand, kept from before, then downloaded.

`Ladder.climb` is that order. sources.py says what makes a good copy of a monthly series, and
extras.py what makes a good copy of one of the studies' files.
"""

from __future__ import annotations

import logging
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from textwrap import shorten
from typing import TYPE_CHECKING, Generic, Literal, TypeVar

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Column
from forwardbuy.files.opening import file_content
from forwardbuy.files.reader import find_columns
from forwardbuy.replication.fetching import store
from forwardbuy.replication.fetching.options import TRY_AGAIN, FetchOptions, files_in
from forwardbuy.replication.fetching.routes import (
    FileRoute,
    SilenceError,
    any_failure_as_refusal,
    api_key,
    download,
    public_address,
    route_name,
)

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Route
    from forwardbuy.replication.fetching.client import Client

Value = TypeVar("Value")
# "raw_files" and "saved" are files saved by hand, in a raw_files folder or in the store.
Place = Literal["raw_files", "saved", "kept", "route", "snapshot"]

_FRED_STALLS = "FRED's file stalled, and a longer timeout does not help: set FRED_API_KEY."
_LONGEST_NOTICE = 349
_LEAST_ROOM_FOR_CAUSES = 40

_log = logging.getLogger(__name__)


@dataclass
class Copy(Generic[Value]):
    """A file that was accepted, and the `value` that was read from it.

    `name` is the file's name or its address, and `code` is the series' code at its provider.
    """

    place: Place
    name: str
    content: bytes
    value: Value
    code: str = ""
    is_download: bool = False
    notices: list[str] = field(default_factory=list)


class Fetcher:
    """What the searches of one job share: its options, its parsed files and its HTTP client."""

    def __init__(self, options: FetchOptions) -> None:
        self.options = options
        self._parsed: dict[Path, tuple[bytes, list[Column]] | ForwardbuyError] = {}

    @cached_property
    def client(self) -> Client:
        """The HTTP client, whose libraries are too slow to import in a run that needs none."""
        from forwardbuy.replication.fetching.client import Client

        return Client(self.options.download)

    def parse(self, path: Path) -> tuple[bytes, list[Column]]:
        """Return a file's bytes and columns, reading it at most once."""
        if path not in self._parsed:
            try:
                content = file_content(path)
                self._parsed[path] = content, find_columns(content)
            except ForwardbuyError as error:
                self._parsed[path] = error
        parsed = self._parsed[path]
        if isinstance(parsed, ForwardbuyError):
            raise parsed
        return parsed


class Ladder(ABC, Generic[Value]):
    """One search for a file, which is then kept in the store's folder `name`."""

    def __init__(self, name: str, routes: Sequence[Route | FileRoute], fetcher: Fetcher) -> None:
        self.routes = routes
        self.fetcher = fetcher
        self.options = fetcher.options
        self.folder = Path(self.options.store) / name
        self.refusals: list[str] = []  # Notices of the files that were passed over.
        self.failures: list[tuple[str, str]] = []  # Each failed route's name, and the cause.
        self.needs_fred_key = False

    def climb(self) -> Copy[Value] | None:
        """Return the first good copy, and keep it if it is new to the store."""
        copy = self.choose(self._on_disk()) or self._download() or self.fallback()
        if copy and self.options.keeps_files:
            copy.notices.insert(0, self._keep(copy))
        return copy

    def _on_disk(self) -> Iterator[Iterable[Copy[Value]]]:
        """Yield the good copies in each place. A file is opened only when its turn comes."""
        for raw_folder in self.options.raw_files:
            yield self.saved_copies(files_in(raw_folder), "raw_files")
        yield self.saved_copies(store.saved_since(self.copied(), self.options.store), "saved")
        yield self.kept_copies()

    def _download(self) -> Copy[Value] | None:
        if self.options.offline:
            return None
        for route in self.routes:
            if not self.may_try(route):
                continue
            try:
                with any_failure_as_refusal():
                    content = download(route, self.fetcher.client.get)
                    value, notices = self.read_download(find_columns(content), route)
            except ForwardbuyError as error:
                cause = str(error).rstrip(".")
                if isinstance(error, SilenceError) and self._fred_key_would_serve(route):
                    self.needs_fred_key = True
                self.failures.append((route_name(route), cause))
                _log.warning("%s: %s: %s", self.folder.name, route_name(route), cause)
                continue
            address = public_address(route.url)
            return Copy("route", address, content, value, route.series, True, notices)
        return None

    def _fred_key_would_serve(self, route: Route | FileRoute) -> bool:
        """Say whether FRED's API has this route's series, and lacks only its key."""
        return any(
            other.api == "fred" and other.series == route.series and not api_key(other)
            for other in self.routes
        )

    def _keep(self, copy: Copy[Value]) -> str:
        """Add a download or a file from a raw_files folder to the store, or say why that failed."""
        if copy.place == "route":
            return store.keep(self.folder, copy.content, route=copy.name, **self.details(copy))
        if copy.place == "raw_files":
            copied = store.describe_copy(copy.name, self.refusals, self.options.store)
            return store.keep_copy(self.folder, copy.content, copied, **self.details(copy))
        return ""

    def may_try(self, route: Route | FileRoute) -> bool:
        """Say whether to try a route. An API needs its key."""
        return not route.api or bool(api_key(route))

    @abstractmethod
    def saved_copies(self, paths: list[Path], place: Place) -> Iterable[Copy[Value]]:
        """Give the good copies among these files saved by hand."""

    @abstractmethod
    def copied(self) -> store.Copied | None:
        """Return what was recorded of the kept file, if it came from a raw_files folder."""

    @abstractmethod
    def kept_copies(self) -> Iterable[Copy[Value]]:
        """Give the good copies from earlier runs that go ahead of a download."""

    @abstractmethod
    def choose(self, places: Iterable[Iterable[Copy[Value]]]) -> Copy[Value] | None:
        """Pick one of the good copies on disk, which come place by place."""

    @abstractmethod
    def read_download(
        self, columns: list[Column], route: Route | FileRoute
    ) -> tuple[Value, list[str]]:
        """Return what a route's reply holds and any notices about it, or refuse it."""

    @abstractmethod
    def fallback(self) -> Copy[Value] | None:
        """Return the copy that serves when nothing could be downloaded."""

    @abstractmethod
    def details(self, copy: Copy[Value]) -> dict[str, str]:
        """Return the `series` and `fingerprint` that provenance.json records for a copy."""

    def remedy(self, address: str) -> str:
        """Say how to get a file that is missing."""
        by_hand = f"Save {address} in {self.options.store}/, and run again."
        return f"{by_hand} {TRY_AGAIN}" if self.failures else by_hand

    def with_cause(self, outcome: str) -> str:
        """Say why nothing was downloaded, and then the outcome. The log has each cause in full."""
        if self.options.offline:
            return f"The run is offline{outcome}"
        if not self.failures:
            return f"No route could be tried{outcome}"
        if self.needs_fred_key:
            outcome = f"{outcome} {_FRED_STALLS}"
        room = _LONGEST_NOTICE - len(f"No download succeeded (){outcome}")
        causes = "; ".join(f"{route}: {cause}" for route, cause in self.failures)
        if len(causes) > room:
            distinct = "; ".join(dict.fromkeys(cause for _, cause in self.failures))
            width = max(room, _LEAST_ROOM_FOR_CAUSES)
            causes = shorten(distinct, width, placeholder="... see the log")
        return f"No download succeeded ({causes}){outcome}"
