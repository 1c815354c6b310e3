"""Gather the real prices that the studies run on."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Column
from forwardbuy.files.guessing.choosing import with_code
from forwardbuy.files.guessing.series import read_column
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import read_file
from forwardbuy.model.prices import deflate
from forwardbuy.replication.fetching.acceptance import fingerprint
from forwardbuy.replication.fetching.extras import fetch_extra
from forwardbuy.replication.fetching.options import FetchOptions

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Reference, Studies

_MOST_UNCHANGED = 0.10
SPOT_SERIES = {
    "RWTC": "WTI crude",
    "RBRTE": "Brent crude",
    "EER_EPMRU_PF4_Y35NY_DPG": "New York gasoline",
    "EER_EPMRU_PF4_RGC_DPG": "Gulf Coast gasoline",
    "EER_EPMRR_PF4_Y05LA_DPG": "Los Angeles gasoline",
    "EER_EPD2F_PF4_Y35NY_DPG": "New York heating oil",
    "EER_EPD2DXL0_PF4_Y35NY_DPG": "New York diesel",
    "EER_EPD2DXL0_PF4_RGC_DPG": "Gulf Coast diesel",
    "EER_EPD2DC_PF4_Y05LA_DPG": "Los Angeles diesel",
    "EER_EPJK_PF4_RGC_DPG": "Gulf Coast jet fuel",
    "EER_EPLLPA_PF4_Y44MB_DPG": "Mont Belvieu propane",
}


def panel_members(columns: list[Column], first: str, last: str) -> dict[str, pd.Series]:
    """Return the IMF's dollar series that are complete, positive and seldom unchanged."""
    members = {}
    for column in with_code(columns, "USD"):
        try:
            prices = read_column(column, ReadOptions()).prices
        except ForwardbuyError:
            continue
        span = prices.reindex(pd.period_range(first, last, freq="M"))
        if (span > 0).all() and (span.diff() == 0).mean() < _MOST_UNCHANGED:
            members[column.names[0]] = span
    if len(members) < 10:
        raise ForwardbuyError(f"it is not the IMF's workbook for {first}..{last}")
    return members


def month_end_quotes(columns: list[Column]) -> dict[str, pd.Series]:
    """Return WTI's daily `quotes`, and their monthly averages and last values, for whole months."""
    matches = [read_column(column, ReadOptions()) for column in with_code(columns, "RWTC")]
    if (
        not matches
        or (quotes := matches[0].quotes) is None
        or len(quotes) < 15 * len(matches[0].prices)
    ):
        raise ForwardbuyError("it does not hold WTI's daily quotes")
    whole = slice(None, -1 if matches[0].is_unfinished else None)
    ends = quotes.groupby(quotes.index.to_period("M")).last()
    averages = matches[0].prices.iloc[whole]
    days = quotes[: averages.index[-1].end_time]
    return {"average": averages, "month_end": ends.iloc[whole], "quotes": days}


def spot_quotes(columns: list[Column]) -> dict[str, pd.Series]:
    """Return the daily quotes of each of EIA's eleven spot prices, for whole months."""
    matches = {name: with_code(columns, code) for code, name in SPOT_SERIES.items()}
    if absent := [name for name, matching in matches.items() if not matching]:
        raise ForwardbuyError(f"it does not hold EIA's spot price of {absent[0]}")
    series = {}
    for name, matching in matches.items():
        monthly = read_column(matching[0], ReadOptions())
        if monthly.quotes is None or len(monthly.quotes) < 15 * len(monthly.prices):
            raise ForwardbuyError(f"its prices of {name} are not daily")
        last = monthly.prices.index[-1] - int(monthly.is_unfinished)
        series[name] = monthly.quotes[: last.end_time]
    return series


@dataclass(frozen=True)
class Edition:
    """A file's series, their fingerprint, and a notice if they are not the published ones."""

    series: dict[str, pd.Series]
    fingerprint: str
    notice: str


def panel_fingerprint(members: Mapping[str, pd.Series], first: str, last: str) -> str:
    """Hash the members' names and values, in whatever order the workbook has them."""
    lines = (f"{name},{fingerprint(members[name], first, last)}\n" for name in sorted(members))
    return hashlib.sha256("".join(lines).encode()).hexdigest()[:16]


def panel_edition(
    columns: list[Column], span: tuple[str, str], reference: Reference | None
) -> Edition:
    """Read the panel over `span`, and compare the workbook with the reference over its span."""
    members, notice = panel_members(columns, *span), ""
    if reference:
        first, last = reference.span
        try:
            compared = members if (first, last) == span else panel_members(columns, first, last)
        except ForwardbuyError:
            compared = {}
        if panel_fingerprint(compared, first, last) != reference.fingerprint:
            notice = (
                f"The IMF's panel over {first}..{last} is not the one behind our published "
                "figures: the workbook is another edition. docs/data.md says how to get ours."
            )
    return Edition(members, panel_fingerprint(members, *span), notice)


def daily_edition(
    columns: list[Column], span: tuple[str, str], reference: Reference | None
) -> Edition:
    """Read the daily quotes, and compare them with the reference over its span."""
    series, notice = month_end_quotes(columns), ""
    quotes = series["quotes"].to_period("D")
    if reference and fingerprint(quotes, *reference.span) != reference.fingerprint:
        first, last = reference.span
        held_first, held_last = (str(month) for month in series["average"].index[[0, -1]])
        cause = "EIA has revised them, or the file lacks some days"
        if held_first > first or held_last < last:
            cause = f"the file covers only {held_first}..{held_last}"
        notice = (
            f"WTI's daily quotes over {first}..{last} are not those behind our published "
            f"figures: {cause}."
        )
    return Edition(series, fingerprint(quotes, *span), notice)


def spot_edition(columns: list[Column], last: str, reference: Reference | None) -> Edition:
    """Read the spot prices through `last`, and compare them with the reference over its span."""
    series, notice = spot_quotes(columns), ""
    by_day = {name: quotes.to_period("D") for name, quotes in series.items()}
    if reference and panel_fingerprint(by_day, *reference.span) != reference.fingerprint:
        notice = (
            f"EIA's spot prices over {'..'.join(reference.span)} are not those behind our "
            "published figures: EIA has revised them, or the file lacks some days."
        )
    # The forecasts learn from every earlier quote, so the fingerprint starts with the first.
    first = str(min(quotes.index[0] for quotes in series.values()).to_period("M"))
    used = {name: quotes[:last] for name, quotes in series.items()}
    return Edition(used, panel_fingerprint(by_day, first, last), notice)


def _is_published(edition: Edition) -> bool:
    return not edition.notice


def fetch_editions(
    studies: Studies, options: FetchOptions
) -> dict[str, tuple[Edition | None, str]]:
    """Return the `imf` and `daily` groups, each with its origin or with what to do."""
    span = studies.history_start, studies.later[1]
    # A script's --config may leave out these three keys.
    archive = getattr(studies, "workbook_archive", None)
    workbook_reference = getattr(studies, "workbook_reference", None)
    daily_reference = getattr(studies, "daily_reference", None)
    return {
        "imf": fetch_extra(
            "imf_workbook",
            studies.workbook_url,
            partial(panel_edition, span=span, reference=workbook_reference),
            options,
            archive=archive,
            is_preferred=_is_published,
            insists_on_url=archive is None,
        ),
        "daily": fetch_extra(
            "wti_daily",
            studies.daily_url,
            partial(daily_edition, span=span, reference=daily_reference),
            options,
            is_preferred=_is_published,
        ),
    }


def _inputs(editions: Mapping[str, tuple[Edition | None, str]]) -> pd.DataFrame:
    """Return a row for each optional file, with where it came from or how to get it."""
    rows = []
    for group, (edition, origin) in editions.items():
        if edition:
            rows.append((group, True, origin, edition.fingerprint, edition.notice))
        else:
            rows.append((group, False, origin, "", ""))
    return pd.DataFrame(rows, columns=["group", "found", "origin", "fingerprint", "notice"])


def _real(prices: pd.Series, index: pd.Series, first: str, base_month: str) -> pd.Series:
    """Deflate from `first` up to the first month that either series lacks."""
    both = pd.concat([prices, index], axis=1).sort_index()[max(pd.Period(first), prices.index[0]) :]
    is_whole = (both.reindex(pd.period_range(both.index[0], both.index[-1])) > 0).all(axis=1)
    months = is_whole.index[is_whole.cummin()]
    return deflate(prices[months], index, base_month) if len(months) else prices.iloc[:0]


def gather_series(
    commodities: Mapping[str, pd.Series],
    index: pd.Series,
    fuels: Iterable[Path],
    studies: Studies,
    base_month: str,
    options: FetchOptions,
) -> dict[str, pd.DataFrame]:
    """Return the long table of `series`, the nominal `daily` quotes, and the optional `inputs`."""
    groups = {
        "commodities": dict(commodities),
        "fuels": {Path(path).stem: read_file(path, ReadOptions()).prices for path in fuels},
    }
    editions = fetch_editions(studies, options)
    for group, (edition, _) in editions.items():
        groups[group] = dict(edition.series) if edition else {}
    days = groups["daily"].pop("quotes", pd.Series(index=pd.DatetimeIndex([])))
    tables = {}
    for group, series in groups.items():
        for name, prices in series.items():
            real = _real(prices, index, studies.history_start, base_month)
            both = pd.DataFrame({"real": real, "nominal": prices[real.index]})
            tables[group, name] = both.rename(index=str)
    return {
        "series": pd.concat(tables, names=["group", "series", "month"]).reset_index(),
        "daily": pd.DataFrame({"date": days.index.strftime("%Y-%m-%d"), "quote": days.to_numpy()}),
        "inputs": _inputs(editions),
    }


def gather_spot_quotes(studies: Studies, options: FetchOptions) -> dict[str, pd.DataFrame]:
    """Return the long table of EIA's nominal spot `quotes`, and their file's row of `inputs`."""
    edition, origin = fetch_extra(
        "spot_prices",
        studies.spot_url,
        partial(spot_edition, last=studies.spot_span[1], reference=studies.spot_reference),
        options,
        is_preferred=_is_published,
    )
    rows = [
        (name, f"{date:%Y-%m-%d}", quote)
        for name, quotes in (edition.series if edition else {}).items()
        for date, quote in quotes.items()
    ]
    return {
        "quotes": pd.DataFrame(rows, columns=["series", "date", "quote"]),
        "inputs": _inputs({"spot": (edition, origin)}),
    }
