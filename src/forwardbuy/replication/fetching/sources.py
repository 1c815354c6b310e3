"""Get each series from the first place that has a good copy. docs/data.md gives the order."""

from __future__ import annotations

import hashlib
import logging
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.prices.files.cells import Column
from forwardbuy.prices.files.monthly import MonthlyPrices
from forwardbuy.prices.files.options import ReadOptions
from forwardbuy.prices.files.reader import file_content, find_columns, naming, read_content
from forwardbuy.prices.months import price_table
from forwardbuy.replication.fetching import store
from forwardbuy.replication.fetching.acceptance import (
    OtherSeriesError,
    accept,
    accept_columns,
    fingerprint,
    revision_notice,
)
from forwardbuy.replication.fetching.client import Client
from forwardbuy.replication.fetching.faults import any_failure_as_refusal
from forwardbuy.replication.fetching.options import FetchOptions
from forwardbuy.replication.fetching.routes import (
    FRED_NOTICE,
    api_key,
    check_pin,
    download,
    public_address,
    route_name,
)
from forwardbuy.replication.fetching.wanted import Wanted, wanted_series

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Commodity, Deflator, Reference, Route

_log = logging.getLogger(__name__)


@dataclass
class Found:
    """A series, the bytes that it was read from, and where those came from."""

    origin: str
    route: str = ""
    content: bytes = b""
    monthly: MonthlyPrices | None = None
    notices: list[str] = field(default_factory=list)


def saved_files(options: FetchOptions) -> list[list[Path]]:
    """Return the files saved by hand, folder by folder."""
    folders = map(Path, [*options.raw_files, options.store])
    return [list(filter(Path.is_file, sorted(folder.glob("[!.]*")))) for folder in folders]


class Fetcher:
    """Looks for series, parsing each saved file at most once."""

    def __init__(self, options: FetchOptions) -> None:
        self.options = options
        self.client = Client(options.download)
        self._parsed: dict[Path, tuple[bytes, list[Column]] | str] = {}

    def fetch(self, name: str, wanted: Wanted) -> Found:
        """Return the best copy of a series, or an empty one that says why."""
        if wanted.source.file:
            return self._own_file(name, wanted.source.file, wanted)
        refused: list[str] = []
        found = self._saved_by_hand(wanted, refused) or self._downloaded(name, wanted, refused)
        found.notices = [*refused, *found.notices]
        return found

    def _own_file(self, name: str, path: str, wanted: Wanted) -> Found:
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
        return Found("file", Path(path).name, content, monthly)

    def _saved_by_hand(self, wanted: Wanted, refused: list[str]) -> Found | None:
        """Prefer the series' own provider, and then the file that runs latest."""
        codes = list(dict.fromkeys(route.series for route in wanted.source.routes))
        unreadable = []
        for paths in saved_files(self.options) if codes else []:
            good, unfit = [], []
            for path in paths:
                if isinstance(parsed := self._parse(path), str):
                    unreadable.append(f"{printable(path.name)} was not used: {parsed}")
                    continue
                try:
                    monthly = accept_columns(parsed[1], codes, wanted)
                    good.append(Found("file", path.name, parsed[0], monthly))
                except OtherSeriesError:
                    continue
                except ForwardbuyError as error:
                    unfit.append(f"{printable(path.name)} was not used: {_sentence(error)}")
            if good:
                return min(good, key=lambda found: _preference(found, codes))
            refused += unfit
        refused += unreadable[:3]
        return None

    def _parse(self, path: Path) -> tuple[bytes, list[Column]] | str:
        if path not in self._parsed:
            try:
                content = file_content(path)
                self._parsed[path] = content, find_columns(content)
            except ForwardbuyError as error:
                self._parsed[path] = str(error)
        return self._parsed[path]

    def _downloaded(self, name: str, wanted: Wanted, refused: list[str]) -> Found:
        folder = Path(self.options.store) / name
        kept = self._kept(folder, wanted, refused)
        if kept and not self.options.refresh:
            return kept
        failures: list[str] = []
        for route in [] if self.options.offline else wanted.source.routes:
            if route.api and not api_key(route):
                continue
            if route.sha256 and kept and failures:
                continue  # A failed refresh must not swap the kept copy for an older edition.
            try:
                with any_failure_as_refusal():
                    return self._by_route(route, folder, wanted, kept)
            except ForwardbuyError as error:
                failures.append(f"{route_name(route)}: {str(error).rstrip('.')}")
                _log.warning("%s: %s", name, failures[-1])
        why = f"No download succeeded ({'; '.join(failures)})"
        why = "The run is offline" if self.options.offline else why
        if kept:
            kept.notices.append(f"{why}, so the download kept from before is used.")
            return kept
        return self._snapshot(wanted, why, refused) or Found(
            "missing", notices=[self._remedy(wanted.source.routes, why)]
        )

    def _kept(self, folder: Path, wanted: Wanted, refused: list[str]) -> Found | None:
        record, content = store.latest(folder) or ({}, b"")
        if not any(route.series == record.get("series") for route in wanted.source.routes):
            return None
        try:
            for route in wanted.source.routes:
                if public_address(route) == record["route"]:
                    check_pin(route, content)
            monthly = accept_columns(find_columns(content), [record["series"]], wanted)
        except ForwardbuyError as error:
            refused.append(f"The download kept from before was not used: {_sentence(error)}")
            return None
        return Found("download", record["route"], content, monthly)

    def _by_route(self, route: Route, folder: Path, wanted: Wanted, kept: Found | None) -> Found:
        content = download(route, self.client)
        monthly = accept_columns(find_columns(content), [route.series], wanted)
        found = Found("download", public_address(route), content, monthly)
        values = fingerprint(monthly.prices, *wanted.span)
        details = {"route": found.route, "series": route.series, "fingerprint": values}
        found.notices.append(store.keep(folder, content, **details))
        if kept and kept.monthly:
            found.notices.append(revision_notice(monthly.prices, kept.monthly.prices, *wanted.span))
        found.notices.append(FRED_NOTICE if route.api == "fred" else "")
        return found

    def _snapshot(self, wanted: Wanted, why: str, refused: list[str]) -> Found | None:
        if not (snapshot := wanted.source.snapshot):
            return None
        try:
            content = file_content(Path(self.options.snapshots) / snapshot)
            monthly = accept(read_content(content, ReadOptions()), wanted)
        except ForwardbuyError as error:
            refused.append(f"The snapshot was not used: {_sentence(error)}")
            return None
        notice = f"{why}, so the embedded snapshot is used."
        return Found("snapshot", snapshot, content, monthly, [notice])

    def _remedy(self, routes: list[Route], why: str) -> str:
        by_hand = [public_address(route) for route in routes if not route.api]
        books = [address for address in by_hand if ".xls" in address]  # Easiest in a browser.
        what = next(iter(books + by_hand), "the provider's file")
        lost = [place for place in self.options.raw_files if not Path(place).is_dir()]
        absent = f" The raw_files folder, {lost[0]}, does not exist." if lost else ""
        return f"{why}.{absent} Save {what} in {self.options.store}/, and run again."


def _sentence(error: Exception) -> str:
    return str(error).rstrip(".") + "."


def _preference(found: Found, codes: list[str]) -> tuple[bool, int]:
    assert found.monthly
    return codes[0] not in found.monthly.description, -found.monthly.prices.index[-1].ordinal


def _differs(prices: pd.Series, known: Reference) -> bool:
    covers = prices.index[0] <= pd.Period(known.span[0]) < prices.index[-1]
    return covers and fingerprint(prices, *known.span) != known.fingerprint


def _row(name: str, wanted: Wanted, found: Found) -> dict[str, str]:
    row = dict.fromkeys(["route", "sha256", "first", "last", "fingerprint"], "")
    notices = list(found.notices)
    if found.monthly:
        prices, known = found.monthly.prices, wanted.source.reference
        row = {
            "route": found.route,
            "sha256": hashlib.sha256(found.content).hexdigest(),
            "first": str(prices.index[0]),
            "last": str(prices.index[-1]),
            "fingerprint": fingerprint(prices, *wanted.span),
        }
        notices += found.monthly.notices
        if known and _differs(prices, known):
            notices.append(
                f"Its values over {'..'.join(known.span)} differ from those behind our "
                "published results: the provider has revised history, or rounds differently."
            )
    return {
        "series": name,
        "origin": found.origin,
        **row,
        "notice": " ".join(filter(None, notices)),
    }


def fetch_all(
    deflator: Deflator, commodities: Mapping[str, Commodity], options: FetchOptions
) -> tuple[dict[str, pd.DataFrame], pd.DataFrame, bool]:
    """Fetch the deflator and then each commodity, over the months that the study needs."""
    return fetch_series(wanted_series(deflator, commodities), options)


def fetch_series(
    series: Mapping[str, Wanted], options: FetchOptions
) -> tuple[dict[str, pd.DataFrame], pd.DataFrame, bool]:
    """Return each series' table, the table of sources, and whether nothing is left to try again."""
    fetcher, tables, rows = Fetcher(options), {}, []
    for name, wanted in series.items():
        found = fetcher.fetch(name, wanted)
        rows.append(_row(name, wanted, found))
        _log.info("%s: %s %s", name, found.origin, found.route)
        if not found.monthly and (options.require_all_series or wanted.is_deflator):
            raise ForwardbuyError(f"No prices for {name}. {rows[-1]['notice']}")
        tables[name] = price_table(found.monthly.prices if found.monthly else pd.Series())
    table = pd.DataFrame(rows)
    unsettled = ["missing"] if options.offline else ["missing", "snapshot"]
    return tables, table, not table["origin"].isin(unsettled).any()
