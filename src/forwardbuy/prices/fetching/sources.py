"""Get each series from the first place that has a good copy. docs/data.md gives the order."""

import hashlib
import logging
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.prices.fetching import store
from forwardbuy.prices.fetching.acceptance import (
    OtherSeriesError,
    accept,
    accept_columns,
    fingerprint,
    revision_notice,
)
from forwardbuy.prices.fetching.client import Client
from forwardbuy.prices.fetching.routes import (
    FRED_NOTICE,
    api_key,
    download,
    public_address,
    route_name,
)
from forwardbuy.prices.files.cells import Column
from forwardbuy.prices.files.monthly import MonthlyPrices
from forwardbuy.prices.files.options import ReadOptions
from forwardbuy.prices.files.reader import file_content, find_columns, naming, read_content
from forwardbuy.prices.months import price_table

_log = logging.getLogger(__name__)
Source = Mapping[str, Any]


@dataclass
class Found:
    """A series, the bytes that it was read from, and where those came from."""

    origin: str
    route: str = ""
    content: bytes = b""
    reading: MonthlyPrices | None = None
    notices: list[str] = field(default_factory=list)


def saved_files(options: Mapping[str, Any]) -> list[list[Path]]:
    """Return the files saved by hand, folder by folder."""
    folders = map(Path, [*options["raw_files"], options["store"]])
    return [list(filter(Path.is_file, sorted(folder.glob("[!.]*")))) for folder in folders]


class Fetcher:
    """Looks for series, parsing each saved file at most once."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        self.options = options
        self.client = Client(**options["download"])
        self._parsed: dict[Path, tuple[bytes, list[Column]] | str] = {}

    def fetch(self, name: str, source: Source) -> Found:
        """Return the best copy of a series, or an empty one that says why."""
        if source["file"]:
            return self._own_file(name, source)
        refused: list[str] = []
        found = self._saved_by_hand(source, refused) or self._downloaded(name, source, refused)
        found.notices = [*refused, *found.notices]
        return found

    def _own_file(self, name: str, source: Source) -> Found:
        try:
            with naming(source["file"]):
                content = file_content(source["file"])
                reading = accept(read_content(content, ReadOptions(**source["reading"])), source)
        except ForwardbuyError as error:
            raise ForwardbuyError(
                f"{error}\nIn the config, options such as --series are keys of the `reading` "
                f"section of {name}, and its span is set by `windows`."
            ) from None
        return Found("file", Path(source["file"]).name, content, reading)

    def _saved_by_hand(self, source: Source, refused: list[str]) -> Found | None:
        """Prefer the series' own provider, and then the file that runs latest."""
        codes = list(dict.fromkeys(route["series"] for route in source["routes"]))
        unreadable = []
        for paths in saved_files(self.options) if codes else []:
            good, unfit = [], []
            for path in paths:
                if isinstance(parsed := self._parse(path), str):
                    unreadable.append(f"{printable(path.name)} was not used: {parsed}")
                    continue
                try:
                    reading = accept_columns(parsed[1], codes, source)
                    good.append(Found("file", path.name, parsed[0], reading))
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

    def _downloaded(self, name: str, source: Source, refused: list[str]) -> Found:
        folder = Path(self.options["store"]) / name
        kept = self._kept(folder, source, refused)
        if kept and not self.options["refresh"]:
            return kept
        failures = []
        for route in [] if self.options["offline"] else source["routes"]:
            if route["api"] and not api_key(route):
                continue
            try:
                return self._by_route(route, folder, source, kept)
            except ForwardbuyError as error:
                failures.append(f"{route_name(route)}: {str(error).rstrip('.')}")
                _log.warning("%s: %s", name, failures[-1])
        why = f"No download succeeded ({'; '.join(failures)})"
        why = "The run is offline" if self.options["offline"] else why
        if kept:
            kept.notices.append(f"{why}, so the download kept from before is used.")
            return kept
        return self._snapshot(source, why, refused) or Found(
            "missing", notices=[self._remedy(source, why)]
        )

    def _kept(self, folder: Path, source: Source, refused: list[str]) -> Found | None:
        record, content = store.latest(folder) or ({}, b"")
        if not any(route["series"] == record.get("series") for route in source["routes"]):
            return None
        try:
            reading = accept_columns(find_columns(content), [record["series"]], source)
        except ForwardbuyError as error:
            refused.append(f"The download kept from before was not used: {_sentence(error)}")
            return None
        return Found("download", record["route"], content, reading)

    def _by_route(self, route: Source, folder: Path, source: Source, kept: Found | None) -> Found:
        content = download(route, self.client)
        reading = accept_columns(find_columns(content), [route["series"]], source)
        found = Found("download", public_address(route), content, reading)
        values = fingerprint(reading.prices, *source["span"])
        store.keep(folder, content, route=found.route, series=route["series"], fingerprint=values)
        if kept and kept.reading:
            found.notices.append(
                revision_notice(reading.prices, kept.reading.prices, *source["span"])
            )
        found.notices.append(FRED_NOTICE if route["api"] == "fred" else "")
        return found

    def _snapshot(self, source: Source, why: str, refused: list[str]) -> Found | None:
        if not source["snapshot"]:
            return None
        try:
            content = file_content(Path(self.options["snapshots"]) / source["snapshot"])
            reading = accept(read_content(content, ReadOptions()), source)
        except ForwardbuyError as error:
            refused.append(f"The snapshot was not used: {_sentence(error)}")
            return None
        notice = f"{why}, so the embedded snapshot is used."
        return Found("snapshot", source["snapshot"], content, reading, [notice])

    def _remedy(self, source: Source, why: str) -> str:
        by_hand = [public_address(route) for route in source["routes"] if not route["api"]]
        books = [address for address in by_hand if ".xls" in address]  # Easiest in a browser.
        what = next(iter(books + by_hand), "the provider's file")
        lost = [place for place in self.options["raw_files"] if not Path(place).is_dir()]
        absent = f" The raw_files folder, {lost[0]}, does not exist." if lost else ""
        return f"{why}.{absent} Save {what} in {self.options['store']}/, and run again."


def _sentence(error: Exception) -> str:
    return str(error).rstrip(".") + "."


def _preference(found: Found, codes: list[str]) -> tuple[bool, int]:
    assert found.reading
    return codes[0] not in found.reading.description, -found.reading.prices.index[-1].ordinal


def _row(name: str, source: Source, found: Found) -> dict[str, str]:
    row = dict.fromkeys(["route", "sha256", "first", "last", "fingerprint"], "")
    notices = list(found.notices)
    if found.reading:
        prices, known = found.reading.prices, source["reference"]
        row = {
            "route": found.route,
            "sha256": hashlib.sha256(found.content).hexdigest(),
            "first": str(prices.index[0]),
            "last": str(prices.index[-1]),
            "fingerprint": fingerprint(prices, *source["span"]),
        }
        notices += found.reading.notices
        covers = known and prices.index[0] <= pd.Period(known["span"][0]) < prices.index[-1]
        if covers and fingerprint(prices, *known["span"]) != known["fingerprint"]:
            notices.append(
                f"Its values over {'..'.join(known['span'])} differ from those behind our "
                "published results: the provider has revised history, or rounds differently."
            )
    return {
        "series": name,
        "origin": found.origin,
        **row,
        "notice": " ".join(filter(None, notices)),
    }


def fetch_all(
    sources: Mapping[str, Source], options: Mapping[str, Any]
) -> tuple[dict[str, pd.DataFrame], pd.DataFrame, bool]:
    """Return each series' table, the table of sources, and whether nothing is left to try again."""
    fetcher, tables, rows = Fetcher(options), {}, []
    for name, source in sources.items():
        found = fetcher.fetch(name, source)
        rows.append(_row(name, source, found))
        _log.info("%s: %s %s", name, found.origin, found.route)
        if not found.reading and (options["require_all_series"] or "base_month" in source):
            raise ForwardbuyError(f"No prices for {name}. {rows[-1]['notice']}")
        tables[name] = price_table(found.reading.prices if found.reading else pd.Series())
    table = pd.DataFrame(rows)
    unsettled = ["missing"] if options["offline"] else ["missing", "snapshot"]
    return tables, table, not table["origin"].isin(unsettled).any()
