"""Get each monthly series that a run needs, and say where it came from."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import Column
from forwardbuy.files.guessing.choosing import with_code
from forwardbuy.files.monthly import MonthlyPrices
from forwardbuy.files.opening import file_content, naming
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import find_columns, read_content, read_file
from forwardbuy.model.prices import price_table
from forwardbuy.replication.config.mapping import mapping_of
from forwardbuy.replication.fetching import store
from forwardbuy.replication.fetching.acceptance import (
    OtherSeriesError,
    accept,
    accept_columns,
    fingerprint,
    revision_notice,
)
from forwardbuy.replication.fetching.ladder import Copy, Fetcher, Ladder, Place
from forwardbuy.replication.fetching.options import TRY_AGAIN, FetchOptions, Wanted, wanted_series
from forwardbuy.replication.fetching.review import review
from forwardbuy.replication.fetching.routes import (
    FRED_NOTICE,
    FileRoute,
    check_pin,
    public_address,
    route_name,
)

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Commodity, Deflator, Reference, Route

SeriesCopy = Copy[MonthlyPrices]

_MOST_UNREADABLE_NAMED = 3

_log = logging.getLogger(__name__)


def fetch_all(
    deflator: Deflator, commodities: Mapping[str, Commodity], options: FetchOptions
) -> tuple[dict[str, pd.DataFrame], pd.DataFrame]:
    """Fetch the deflator and then each commodity, over the months that the study needs."""
    return fetch_series(wanted_series(deflator, commodities), options)


def fetch_series(
    series: Mapping[str, Wanted], options: FetchOptions
) -> tuple[dict[str, pd.DataFrame], pd.DataFrame]:
    """Return each series' table, and the table of sources."""
    fetcher, tables, rows, accepted = Fetcher(options), {}, {}, {}
    for name, wanted in series.items():
        copy: SeriesCopy | None
        if wanted.source.file:
            copy, notices = _configured_file(name, wanted.source.file, wanted), list[str]()
        else:
            ladder = _SeriesLadder(name, wanted, fetcher)
            copy = ladder.climb()
            notices = ladder.notices(copy)
        row = rows[name] = _row(name, wanted, copy, notices)
        _log.info("%s: %s %s", name, row["origin"], row["route"])
        if not copy and (options.require_all_series or wanted.is_deflator):
            raise ForwardbuyError(f"No prices for {name}. {row['notice']}")
        tables[name] = price_table(copy.value.prices if copy else pd.Series())
        if copy:
            accepted[name] = copy.value
    for name, remarks in review(accepted, series, options.accept_prices).items():
        rows[name]["notice"] = _joined(rows[name]["notice"], *remarks)
    return tables, pd.DataFrame(rows.values())


def _configured_file(name: str, path: str, wanted: Wanted) -> SeriesCopy:
    """Read the `file` that the config gives for a series. Nothing else stands in for it."""
    read_options = ReadOptions(**dict(wanted.source.reading))
    try:
        monthly = read_file(mapping_of(wanted.source) or path, read_options)
        with naming(path):
            content, monthly = file_content(path), accept(monthly, wanted)
    except ForwardbuyError as error:
        raise ForwardbuyError(
            f"{error}\nIn the config, options such as --series are keys of the `reading` "
            f"section of {name}, and its span is set by `windows`."
        ) from None
    return Copy("saved", Path(path).name, content, monthly)


class _SeriesLadder(Ladder[MonthlyPrices]):
    """Takes a file that holds one of the series' codes, and at worst the snapshot."""

    def __init__(self, name: str, wanted: Wanted, fetcher: Fetcher) -> None:
        super().__init__(name, wanted.source.routes, fetcher)
        self.wanted = wanted
        self.codes = list(dict.fromkeys(route.series for route in self.routes))
        # These are worth a notice only if no file saved by hand serves.
        self.unreadable: list[str] = []
        self.later_refusals: list[str] = []

    def saved_copies(self, paths: list[Path], place: Place) -> list[SeriesCopy]:
        if not self.codes:
            return []
        good, unfit = [], []
        for path in paths:
            try:
                content, columns = self.fetcher.parse(path)
            except ForwardbuyError as error:
                self.unreadable.append(f"{printable(path.name)} was not used: {error}")
                continue
            try:
                monthly = accept_columns(columns, self.codes, self.wanted)
            except OtherSeriesError:
                continue
            except ForwardbuyError as error:
                unfit.append(_not_used(printable(path.name), error))
                continue
            code = next((code for code in self.codes if with_code(columns, code)), self.codes[0])
            good.append(Copy(place, path.name, content, monthly, code))
        if not good:
            self.refusals += unfit
        return good

    def copied(self) -> store.Copied | None:
        record, _ = self._latest
        return record.get("copied") if self._kept else None

    def kept_copies(self) -> list[SeriesCopy]:
        return [self._kept] if self._kept and not self.options.refresh else []

    def choose(self, places: Iterable[Iterable[SeriesCopy]]) -> SeriesCopy | None:
        """In the first place with any, prefer the series' own provider, then the latest month."""

        def rank(copy: SeriesCopy) -> tuple[bool, int]:
            monthly = copy.value
            return self.codes[0] not in monthly.description, -monthly.prices.index[-1].ordinal

        for copies in places:
            if best := min(copies, key=rank, default=None):
                return best
        return None

    def may_try(self, route: Route | FileRoute) -> bool:
        # A failed refresh must not swap the kept copy for a pinned, older edition.
        if route.sha256 and self._kept and self.failures:
            return False
        return super().may_try(route)

    def read_download(
        self, columns: list[Column], route: Route | FileRoute
    ) -> tuple[MonthlyPrices, list[str]]:
        monthly, notices = accept_columns(columns, [route.series], self.wanted), []
        if self._kept:
            kept = self._kept.value
            end, kept_end = monthly.prices.index[-1], kept.prices.index[-1]
            if end < kept_end:
                self.refusals.append(
                    f"The reply from {route_name(route)} was not used: it ends in {end}, and the "
                    f"copy kept from before in {kept_end}. To use it all the same, save it in "
                    f"{self.options.store}/."
                )
                raise ForwardbuyError("the reply is shorter")
            # An unfinished month's average moves as its quotes come in, which is no revision.
            last = kept_end - 1 if kept.is_unfinished else kept_end
            first = self.wanted.span[0]
            notices.append(revision_notice(monthly.prices, kept.prices, first, str(last)))
        if route.api == "fred":
            notices.append(FRED_NOTICE)
        return monthly, notices

    def fallback(self) -> SeriesCopy | None:
        if self._kept:
            self._kept.notices.append(self.with_cause(", so the copy kept from before is used."))
            return self._kept
        return self._snapshot()

    def details(self, copy: SeriesCopy) -> dict[str, str]:
        values = fingerprint(copy.value.prices, *self.wanted.span)
        return {"series": copy.code, "fingerprint": values}

    def notices(self, copy: SeriesCopy | None) -> list[str]:
        """Say which files were passed over, and what there is to know of the outcome."""
        notices = list(self.refusals)
        if not copy or copy.place not in ("raw_files", "saved"):
            notices += self.unreadable[:_MOST_UNREADABLE_NAMED] + self.later_refusals
        return notices + (copy.notices if copy else [self._missing_notice()])

    @cached_property
    def _latest(self) -> tuple[dict[str, Any], bytes]:
        return store.latest(self.folder) or ({}, b"")

    @cached_property
    def _kept(self) -> SeriesCopy | None:
        """The newest file in the series' folder before this search, if it is still good."""
        record, content = self._latest
        if record.get("series") not in self.codes:
            return None
        try:
            if copied := record.get("copied"):
                monthly = accept_columns(find_columns(content), self.codes, self.wanted)
                return Copy("kept", copied["name"], content, monthly, notices=[*copied["notices"]])
            for route in self.routes:
                if public_address(route.url) == record["route"]:
                    check_pin(route, content)
            monthly = accept_columns(find_columns(content), [record["series"]], self.wanted)
        except ForwardbuyError as error:
            self.later_refusals.append(_not_used("The copy kept from before", error))
            return None
        return Copy("kept", record["route"], content, monthly, is_download=True)

    def _snapshot(self) -> SeriesCopy | None:
        source = self.wanted.source
        if not source.snapshot:
            return None
        try:
            content = file_content(Path(self.options.snapshots) / source.snapshot)
            monthly = accept(read_content(content, ReadOptions()), self.wanted)
        except ForwardbuyError as error:
            self.later_refusals.append(_not_used("The snapshot", error))
            return None
        outcome = _joined(
            ", so the embedded snapshot is used.",
            source.snapshot_note,
            self._absent_folder(),
            TRY_AGAIN if self.failures else "",
        )
        notices = [self.with_cause(outcome)]
        return Copy("snapshot", source.snapshot, content, monthly, notices=notices)

    def _missing_notice(self) -> str:
        by_hand = [public_address(route.url) for route in self.routes if not route.api]
        workbooks = [address for address in by_hand if ".xls" in address]  # Easiest in a browser.
        address = next(iter(workbooks + by_hand), "the provider's file")
        return self.with_cause(_joined(".", self._absent_folder(), self.remedy(address)))

    def _absent_folder(self) -> str:
        absent = [folder for folder in self.options.raw_files if not Path(folder).is_dir()]
        return f"The raw_files folder, {absent[0]}, does not exist." if absent else ""


def _not_used(subject: str, error: ForwardbuyError) -> str:
    return f"{subject} was not used: {str(error).rstrip('.')}."


def _joined(*sentences: str | None) -> str:
    return " ".join(filter(None, sentences))


def _row(name: str, wanted: Wanted, copy: SeriesCopy | None, notices: list[str]) -> dict[str, str]:
    """Return a series' row of sources.csv."""
    if not copy:
        blanks = dict.fromkeys(["route", "sha256", "first", "last", "fingerprint"], "")
        return {"series": name, "origin": "missing", **blanks, "notice": _joined(*notices)}
    origin = "download" if copy.is_download else "file"
    if copy.place == "snapshot":
        origin = "snapshot"
    prices, reference = copy.value.prices, wanted.source.reference
    notices = [*notices, *copy.value.notices]
    # Another provider's series differs by nature, and its note has said by how much.
    is_stand_in = origin == "snapshot" and wanted.source.snapshot_note
    if reference and not is_stand_in and _differs(prices, reference):
        notices.append(
            f"Its values over {'..'.join(reference.span)} differ from those behind our "
            "published results: the provider has revised history, or rounds differently."
        )
    return {
        "series": name,
        "origin": origin,
        "route": copy.name,
        "sha256": store.sha256_of(copy.content),
        "first": str(prices.index[0]),
        "last": str(prices.index[-1]),
        "fingerprint": fingerprint(prices, *wanted.span),
        "notice": _joined(*notices),
    }


def _differs(prices: pd.Series, reference: Reference) -> bool:
    covers = prices.index[0] <= pd.Period(reference.span[0]) < prices.index[-1]
    return covers and fingerprint(prices, *reference.span) != reference.fingerprint
