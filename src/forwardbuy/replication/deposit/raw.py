"""The very files that a run read its prices from, who provides them, and on what terms."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.csv_tables import unguarded_row
from forwardbuy.files.guessing.choosing import with_code
from forwardbuy.files.integrity import sha256_of
from forwardbuy.files.reader import find_columns
from forwardbuy.replication.config.settings import Route, Source
from forwardbuy.replication.deposit.relocation import price_file_place, without_login
from forwardbuy.replication.fetching import store
from forwardbuy.replication.fetching.options import files_in
from forwardbuy.replication.fetching.routes import FRED_NOTICE, host_of
from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.workflow.layout import STORE, study_inputs


class Provider(NamedTuple):
    """A source of prices, with the `author`, `title` and `page` by which to cite it.

    `--without-raw` leaves out the files of one that `is_restricted`. One that `is_public` is known
    to give its files to anyone, free.
    """

    name: str
    author: str
    title: str
    page: str
    terms: str
    is_restricted: bool
    is_public: bool = True


EIA = Provider(
    "EIA",
    "U.S. Energy Information Administration",
    "Petroleum and Other Liquids: Spot Prices, from Refinitiv",
    "https://www.eia.gov/dnav/pet/pet_pri_spt_s1_m.htm",
    "Free, and may be passed on with credit.",
    is_restricted=False,
)
FRED = Provider(
    "FRED",
    "Federal Reserve Bank of St. Louis",
    "FRED",
    "https://fred.stlouisfed.org/",
    "Free to download. Its terms restrict passing its files on. Its PPIACO is the U.S. Bureau of "
    "Labor Statistics' Producer Price Index for all commodities, its MCOILWTICO is EIA's, and its "
    f"PALUMUSDM is the International Monetary Fund's. {FRED_NOTICE}",
    is_restricted=True,
)
IMF = Provider(
    "IMF",
    "International Monetary Fund",
    "Primary Commodity Prices",
    "https://www.imf.org/en/Research/commodity-prices",
    "Free to download. It asks for credit, and commercial reuse needs its permission.",
    is_restricted=True,
)
SNAPSHOT = Provider(
    "Snapshot",
    "",  # The README cites each of its three sources.
    "",
    "",
    "The files in `data/snapshot/` may be passed on with credit; the World Bank's series is under "
    "CC BY 4.0.",
    is_restricted=False,
)
DEPOSITOR = Provider(
    "Depositor",
    "Author not known to forwardbuy",
    "The depositor's price file",
    "",
    "Supplied by the depositor, who must state their origin and the right to share them.",
    is_restricted=False,
    is_public=False,
)
OTHER = Provider(
    "Other",
    "Author not known to forwardbuy",
    "The file at the address in `config/config.yaml`",
    "",
    "Their terms are not known to forwardbuy, so they are taken to be restricted.",
    is_restricted=True,
    is_public=False,
)

_BY_DOMAIN = {"eia.gov": EIA, "stlouisfed.org": FRED, "imf.org": IMF}
_IMF_ARCHIVE = "https://raw.githubusercontent.com/datasets/commodity-prices/"


def provider_at(address: str) -> Provider:
    """Return the provider whose file an address serves."""
    if address.startswith(_IMF_ARCHIVE):
        return IMF
    return _BY_DOMAIN.get(".".join(host_of(address).split(".")[-2:]), OTHER)


@dataclass(frozen=True)
class RawFile:
    """A file that a run read. `place` is its path in a deposit, and `record` its provenance."""

    series: str
    place: str
    content: bytes
    provider: Provider
    address: str = ""
    record: Mapping[str, Any] | None = None
    fingerprint: str = ""

    @property
    def sha256(self) -> str:
        """The hash of the file's bytes."""
        return store.sha256_of(self.content)

    @property
    def name(self) -> str:
        """The name under which the run first met the file."""
        copied = (self.record or {}).get("copied")
        return Path(copied["name"] if copied else self.place).name


def _stored(folder: Path, series: str, origin: str) -> Iterator[tuple[Path, dict[str, Any] | None]]:
    """Yield each file in the store that a run would report as `origin`, the likeliest first."""
    kept = []
    for home in [folder / STORE / series, *sorted((folder / STORE).glob("*/"))]:
        for record in reversed(store.downloads(home)):
            path = home / Path(record["file"]).name
            names = record["route"], record["file"], record.get("copied", {}).get("name")
            if origin in names and sha256_of(path) == record["sha256"]:
                kept.append((path, record))
    loose = [path for path in files_in(str(folder / STORE)) if path.name == origin]
    for path, record in kept:
        if path.parent.name == series and "copied" in record:
            ahead_of = record["copied"]["ahead_of"]
            yield from ((file, None) for file in loose if sha256_of(file) not in ahead_of)
            yield path, record
    yield from ((file, None) for file in loose)
    yield from kept


def _from_store(
    folder: Path, series: str, origin: str, sha256: str = ""
) -> tuple[str, bytes, dict[str, Any] | None]:
    for path, record in _stored(folder, series, origin):
        if sha256 in ("", sha256_of(path)):
            return path.relative_to(folder).as_posix(), path.read_bytes(), record
    raise ForwardbuyError(
        f"The run read {series} from {printable(origin, 200)}, and {folder / STORE} no longer has "
        "that file. Put it back, or run the workflow again."
    )


def _route_of(source: Source, origin: str, content: bytes) -> Route:
    """Return the route that served a file, or for one saved by hand, a route to its series."""
    served = [route for route in source.routes if without_login(route.url) == origin]
    if not served:
        columns = find_columns(content)
        served = [route for route in source.routes if with_code(columns, route.series)]
    series, sha256 = (served or source.routes)[0].series, store.sha256_of(content)

    def rank(route: Route) -> tuple[bool, bool, bool]:
        # A pinned route gives the very same bytes, and one without a key opens in a browser.
        return route.sha256 != sha256, bool(route.api), route not in served

    return min((route for route in source.routes if route.series == series), key=rank)


def _series_file(
    run: FinishedRun, row: Mapping[str, str], source: Source, code: Mapping[str, bytes]
) -> RawFile:
    series, fingerprint = row["series"], row["fingerprint"]
    if row["origin"] == "snapshot":
        place = f"data/snapshot/{source.snapshot}"
        if store.sha256_of(code.get(place, b"")) != row["sha256"]:
            raise ForwardbuyError(
                f"The snapshot of {series} is not a CSV file in data/snapshot/. Give it in the "
                "config as `file`, and run the workflow again."
            )
        return RawFile(series, place, code[place], SNAPSHOT, fingerprint=fingerprint)
    if source.file:
        path = run.folder / source.file
        if sha256_of(path) != row["sha256"]:
            raise ForwardbuyError(
                f"{path} is gone, or has changed since the run read {series} from it. Put it "
                "back, or run the workflow again."
            )
        place = price_file_place(series, source.file)
        return RawFile(series, place, path.read_bytes(), DEPOSITOR, fingerprint=fingerprint)
    place, content, record = _from_store(run.folder, series, row["route"], row["sha256"])
    address = without_login(_route_of(source, row["route"], content).url)
    return RawFile(series, place, content, provider_at(address), address, record, fingerprint)


def series_files(run: FinishedRun, code: Mapping[str, bytes]) -> list[RawFile]:
    """Return the file of each series that had prices."""
    sources = {"deflator": run.config.deflator, **run.config.commodities}
    rows = [row for row in run.inputs if row["origin"] != "missing"]
    return [_series_file(run, row, sources[row["series"]], code) for row in rows]


def study_files(run: FinishedRun) -> list[RawFile]:
    """Return the further files that the studies had."""
    studies, files = run.config.studies, []
    groups = {
        "imf": ("imf_workbook", IMF, studies.workbook_url),
        "daily": ("wti_daily", EIA, studies.daily_url),
        "spot": ("spot_prices", EIA, studies.spot_url),
    }
    routes = [route for source in run.config.commodities.values() for route in source.routes]
    pinned = {route.sha256: route.url for route in routes}
    if archive := studies.workbook_archive:
        pinned[archive.sha256] = archive.url
    for row in map(unguarded_row, study_inputs(run.folder)):
        if row["found"] != "True":
            continue
        series, provider, url = groups[row["group"]]
        place, content, record = _from_store(run.folder, series, row["origin"])
        address = without_login(pinned.get(store.sha256_of(content), url))
        fingerprint = row.get("fingerprint", "")
        files.append(RawFile(series, place, content, provider, address, record, fingerprint))
    return files


def provenance_files(files: Sequence[RawFile]) -> dict[str, bytes]:
    """Return each provenance.json, with no word of any file but these."""
    hashes = {file.sha256 for file in files}
    by_place = {file.place: dict(file.record) for file in files if file.record}
    records: dict[str, list[dict[str, Any]]] = {}
    for place, record in sorted(by_place.items(), key=lambda pair: pair[1]["time"]):
        if copied := record.get("copied"):
            record["copied"] = copied | {"ahead_of": sorted(hashes & set(copied["ahead_of"]))}
        records.setdefault(f"{Path(place).parent.as_posix()}/provenance.json", []).append(record)
    return {
        path: json.dumps({"format": store.FORMAT, "downloads": downloads}, indent=2).encode()
        for path, downloads in records.items()
    }
