"""Get each series from the first place that has a good copy. docs/data.md gives the order."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from textwrap import shorten
from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import Column
from forwardbuy.files.choosing import with_code
from forwardbuy.files.monthly import MonthlyPrices
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import file_content, find_columns, naming, read_content
from forwardbuy.model.prices import price_table
from forwardbuy.replication.fetching import store
from forwardbuy.replication.fetching.acceptance import (
    OtherSeriesError,
    accept,
    accept_columns,
    fingerprint,
    revision_notice,
)
from forwardbuy.replication.fetching.options import FetchOptions, Wanted, wanted_series
from forwardbuy.replication.fetching.routes import (
    FRED_NOTICE,
    any_failure_as_refusal,
    api_key,
    check_pin,
    download,
    public_address,
    route_name,
)
from forwardbuy.replication.fetching.store import describe_copy, files_in, saved_since

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Commodity, Deflator, Reference, Route, Source
    from forwardbuy.replication.fetching.client import Client


_TRY_AGAIN = "To try the download again, add `--config refresh=true`."

_LONGEST_NOTICE = 349
_LEAST_ROOM_FOR_CAUSES = 40

# A route's name, and why it failed.
Failures = list[tuple[str, str]]


def kept_notice(failures: Failures, options: FetchOptions) -> str:
    """Say that a refresh left the kept copy in use."""
    return _with_cause(", so the copy kept from before is used.", failures, options)


def snapshot_notice(source: Source, failures: Failures, options: FetchOptions) -> str:
    """Say that the snapshot serves, and what it holds if that is another provider's series."""
    sentences = [", so the embedded snapshot is used.", source.snapshot_note]
    sentences += [_absent_folder(options), _TRY_AGAIN if failures else ""]
    return _with_cause(" ".join(filter(None, sentences)), failures, options)


def missing_notice(source: Source, failures: Failures, options: FetchOptions) -> str:
    """Say that a series has no prices, and how to get them."""
    by_hand = [public_address(route) for route in source.routes if not route.api]
    workbooks = [address for address in by_hand if ".xls" in address]  # Easiest in a browser.
    address = next(iter(workbooks + by_hand), "the provider's file")
    sentences = [".", _absent_folder(options), _remedy(address, failures, options)]
    return _with_cause(" ".join(filter(None, sentences)), failures, options)


def missing_extra_notice(address: str, failures: Failures, options: FetchOptions) -> str:
    """Say that one of the studies' files is missing, and how to get it."""
    outcome = f", and no saved file has it. {_remedy(address, failures, options)}"
    return _with_cause(outcome, failures, options)


def _remedy(address: str, failures: Failures, options: FetchOptions) -> str:
    by_hand = f"Save {address} in {options.store}/, and run again."
    return f"{by_hand} {_TRY_AGAIN}" if failures else by_hand


def _absent_folder(options: FetchOptions) -> str:
    absent = [folder for folder in options.raw_files if not Path(folder).is_dir()]
    return f"The raw_files folder, {absent[0]}, does not exist." if absent else ""


def _with_cause(outcome: str, failures: Failures, options: FetchOptions) -> str:
    """Put the cause before the outcome. Only the cause is shortened, as the log has it in full."""
    if options.offline:
        return f"The run is offline{outcome}"
    if not failures:
        return f"No route could be tried{outcome}"
    room = _LONGEST_NOTICE - len(f"No download succeeded (){outcome}")
    causes = "; ".join(f"{route}: {cause}" for route, cause in failures)
    if len(causes) > room:
        distinct = "; ".join(dict.fromkeys(cause for _, cause in failures))
        causes = shorten(distinct, max(room, _LEAST_ROOM_FOR_CAUSES), placeholder="... see the log")
    return f"No download succeeded ({causes}){outcome}"


_log = logging.getLogger(__name__)


@dataclass
class Fetched:
    """A series, the bytes that it was read from, and where those came from."""

    origin: str
    route: str = ""
    content: bytes = b""
    monthly: MonthlyPrices | None = None
    notices: list[str] = field(default_factory=list)
    code: str = ""
    copied: store.Copied | None = None


class Fetcher:
    """Looks for series, parsing each saved file at most once."""

    def __init__(self, options: FetchOptions) -> None:
        self.options = options
        self._parsed: dict[Path, tuple[bytes, list[Column]] | str] = {}

    @cached_property
    def client(self) -> Client:
        """The HTTP client, whose libraries are too slow to import in a run that needs none."""
        from forwardbuy.replication.fetching.client import Client

        return Client(self.options.download)

    def fetch(self, name: str, wanted: Wanted) -> Fetched:
        """Return the best copy of a series, or an empty one that says why."""
        if wanted.source.file:
            return self._own_file(name, wanted.source.file, wanted)
        folder = Path(self.options.store) / name
        refused: list[str] = []
        unreadable: list[str] = []
        for raw_folder in self.options.raw_files:
            if saved := self._best_saved(files_in(raw_folder), wanted, refused, unreadable):
                saved.notices = [*refused, self._keep_copy(saved, folder, wanted, refused)]
                return saved
        kept_refused: list[str] = []
        kept = self._kept(folder, wanted, kept_refused)
        paths = saved_since(kept.copied if kept else None, self.options.store)
        if not (best := self._best_saved(paths, wanted, refused, unreadable)):
            refused += unreadable[:3] + kept_refused
            best = self._downloaded(folder, wanted, kept, refused)
        best.notices = [*refused, *best.notices]
        return best

    def _own_file(self, name: str, path: str, wanted: Wanted) -> Fetched:
        answers = ReadOptions(**dict(wanted.source.reading))
        try:
            with naming(path):
                content = file_content(path)
                monthly = accept(read_content(content, answers), wanted)
        except ForwardbuyError as error:
            raise ForwardbuyError(
                f"{error}\nIn the config, options such as --series are keys of the `reading` "
                f"section of {name}, and its span is set by `windows`."
            ) from None
        return Fetched("file", Path(path).name, content, monthly)

    def _best_saved(
        self, paths: list[Path], wanted: Wanted, refused: list[str], unreadable: list[str]
    ) -> Fetched | None:
        """Prefer the series' own provider, and then the file that runs latest."""
        if not (codes := _codes(wanted)):
            return None
        good, unfit = [], []
        for path in paths:
            if isinstance(parsed := self._parse(path), str):
                unreadable.append(f"{printable(path.name)} was not used: {parsed}")
                continue
            content, columns = parsed
            try:
                monthly = accept_columns(columns, codes, wanted)
            except OtherSeriesError:
                continue
            except ForwardbuyError as error:
                unfit.append(f"{printable(path.name)} was not used: {_sentence(error)}")
                continue
            code = next((code for code in codes if with_code(columns, code)), codes[0])
            good.append(Fetched("file", path.name, content, monthly, code=code))
        if good:
            return min(good, key=lambda candidate: _preference(candidate, codes))
        refused += unfit
        return None

    def _keep_copy(self, saved: Fetched, folder: Path, wanted: Wanted, notices: list[str]) -> str:
        if not self.options.keeps_files:
            return ""
        assert saved.monthly
        copied = describe_copy(saved.route, notices, self.options.store)
        values = fingerprint(saved.monthly.prices, *wanted.span)
        return store.keep_copy(folder, saved.content, copied, series=saved.code, fingerprint=values)

    def _parse(self, path: Path) -> tuple[bytes, list[Column]] | str:
        if path not in self._parsed:
            try:
                content = file_content(path)
                self._parsed[path] = content, find_columns(content)
            except ForwardbuyError as error:
                self._parsed[path] = str(error)
        return self._parsed[path]

    def _downloaded(
        self, folder: Path, wanted: Wanted, kept: Fetched | None, refused: list[str]
    ) -> Fetched:
        if kept and not self.options.refresh:
            return kept
        failures: Failures = []
        for route in [] if self.options.offline else wanted.source.routes:
            if route.api and not api_key(route):
                continue
            if route.sha256 and kept and failures:
                continue  # A failed refresh must not swap the kept copy for an older edition.
            try:
                with any_failure_as_refusal():
                    return self._by_route(route, folder, wanted, kept)
            except ForwardbuyError as error:
                failures.append((route_name(route), str(error).rstrip(".")))
                _log.warning("%s: %s: %s", folder.name, *failures[-1])
        if kept:
            kept.notices.append(kept_notice(failures, self.options))
            return kept
        if snapshot := self._snapshot(wanted, failures, refused):
            return snapshot
        return Fetched("missing", notices=[missing_notice(wanted.source, failures, self.options)])

    def _kept(self, folder: Path, wanted: Wanted, refused: list[str]) -> Fetched | None:
        record, content = store.latest(folder) or ({}, b"")
        if record.get("series") not in _codes(wanted):
            return None
        try:
            if copied := record.get("copied"):
                monthly = accept_columns(find_columns(content), _codes(wanted), wanted)
                notices = list(copied["notices"])
                return Fetched("file", copied["name"], content, monthly, notices, copied=copied)
            for route in wanted.source.routes:
                if public_address(route) == record["route"]:
                    check_pin(route, content)
            monthly = accept_columns(find_columns(content), [record["series"]], wanted)
        except ForwardbuyError as error:
            refused.append(f"The copy kept from before was not used: {_sentence(error)}")
            return None
        return Fetched("download", record["route"], content, monthly)

    def _by_route(
        self, route: Route, folder: Path, wanted: Wanted, kept: Fetched | None
    ) -> Fetched:
        content = download(route, self.client)
        monthly = accept_columns(find_columns(content), [route.series], wanted)
        fetched = Fetched("download", public_address(route), content, monthly)
        values = fingerprint(monthly.prices, *wanted.span)
        details = {"route": fetched.route, "series": route.series, "fingerprint": values}
        if self.options.keeps_files:
            fetched.notices.append(store.keep(folder, content, **details))
        if kept and kept.monthly:
            fetched.notices.append(
                revision_notice(monthly.prices, kept.monthly.prices, *wanted.span)
            )
        fetched.notices.append(FRED_NOTICE if route.api == "fred" else "")
        return fetched

    def _snapshot(self, wanted: Wanted, failures: Failures, refused: list[str]) -> Fetched | None:
        if not (snapshot := wanted.source.snapshot):
            return None
        try:
            content = file_content(Path(self.options.snapshots) / snapshot)
            monthly = accept(read_content(content, ReadOptions()), wanted)
        except ForwardbuyError as error:
            refused.append(f"The snapshot was not used: {_sentence(error)}")
            return None
        notice = snapshot_notice(wanted.source, failures, self.options)
        return Fetched("snapshot", snapshot, content, monthly, [notice])


def _codes(wanted: Wanted) -> list[str]:
    return list(dict.fromkeys(route.series for route in wanted.source.routes))


def _sentence(error: Exception) -> str:
    return str(error).rstrip(".") + "."


def _preference(fetched: Fetched, codes: list[str]) -> tuple[bool, int]:
    assert fetched.monthly
    return codes[0] not in fetched.monthly.description, -fetched.monthly.prices.index[-1].ordinal


def _differs(prices: pd.Series, known: Reference) -> bool:
    covers = prices.index[0] <= pd.Period(known.span[0]) < prices.index[-1]
    return covers and fingerprint(prices, *known.span) != known.fingerprint


def _row(name: str, wanted: Wanted, fetched: Fetched) -> dict[str, str]:
    row = dict.fromkeys(["route", "sha256", "first", "last", "fingerprint"], "")
    notices = list(fetched.notices)
    if fetched.monthly:
        prices, known = fetched.monthly.prices, wanted.source.reference
        row = {
            "route": fetched.route,
            "sha256": store.sha256_of(fetched.content),
            "first": str(prices.index[0]),
            "last": str(prices.index[-1]),
            "fingerprint": fingerprint(prices, *wanted.span),
        }
        notices += fetched.monthly.notices
        # Another provider's series differs by nature, and its note has said by how much.
        is_stand_in = fetched.origin == "snapshot" and wanted.source.snapshot_note
        if known and not is_stand_in and _differs(prices, known):
            notices.append(
                f"Its values over {'..'.join(known.span)} differ from those behind our "
                "published results: the provider has revised history, or rounds differently."
            )
    return {
        "series": name,
        "origin": fetched.origin,
        **row,
        "notice": " ".join(filter(None, notices)),
    }


def fetch_all(
    deflator: Deflator, commodities: Mapping[str, Commodity], options: FetchOptions
) -> tuple[dict[str, pd.DataFrame], pd.DataFrame]:
    """Fetch the deflator and then each commodity, over the months that the study needs."""
    return fetch_series(wanted_series(deflator, commodities), options)


def fetch_series(
    series: Mapping[str, Wanted], options: FetchOptions
) -> tuple[dict[str, pd.DataFrame], pd.DataFrame]:
    """Return each series' table, and the table of sources."""
    fetcher, tables, rows = Fetcher(options), {}, []
    for name, wanted in series.items():
        fetched = fetcher.fetch(name, wanted)
        rows.append(_row(name, wanted, fetched))
        _log.info("%s: %s %s", name, fetched.origin, fetched.route)
        if not fetched.monthly and (options.require_all_series or wanted.is_deflator):
            raise ForwardbuyError(f"No prices for {name}. {rows[-1]['notice']}")
        tables[name] = price_table(fetched.monthly.prices if fetched.monthly else pd.Series())
    return tables, pd.DataFrame(rows)
