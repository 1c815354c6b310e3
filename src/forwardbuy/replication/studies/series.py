"""Gather the real prices that the studies run on."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.deflation import deflate
from forwardbuy.prices.files.cells import Column
from forwardbuy.prices.files.choosing import with_code
from forwardbuy.prices.files.monthly import read_column
from forwardbuy.prices.files.options import ReadOptions
from forwardbuy.prices.files.reader import read_file
from forwardbuy.replication.fetching.extras import fetch_extra
from forwardbuy.replication.fetching.options import FetchOptions

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Studies

_MOST_UNCHANGED = 0.10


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
    found = [read_column(column, ReadOptions()) for column in with_code(columns, "RWTC")]
    if not found or (quotes := found[0].quotes) is None or len(quotes) < 15 * len(found[0].prices):
        raise ForwardbuyError("it does not hold WTI's daily quotes")
    whole = slice(None, -1 if found[0].is_unfinished else None)
    ends = quotes.groupby(quotes.index.to_period("M")).last()
    averages = found[0].prices.iloc[whole]
    days = quotes[: averages.index[-1].end_time]
    return {"average": averages, "month_end": ends.iloc[whole], "quotes": days}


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
    first, last = studies.history_start, studies.later[1]
    members = partial(panel_members, first=first, last=last)
    extras = {
        "imf": fetch_extra("imf_workbook", studies.workbook_url, members, options),
        "daily": fetch_extra("wti_daily", studies.daily_url, month_end_quotes, options),
    }
    days = (extras["daily"][0] or {}).pop("quotes", pd.Series(index=pd.DatetimeIndex([])))
    groups = {
        "commodities": commodities,
        "fuels": {Path(path).stem: read_file(path, ReadOptions()).prices for path in fuels},
        **{group: found or {} for group, (found, _) in extras.items()},
    }
    real = {
        (group, name): _real(prices, index, first, base_month).rename(index=str)
        for group, series in groups.items()
        for name, prices in series.items()
    }
    inputs = [(group, bool(found), origin) for group, (found, origin) in extras.items()]
    return {
        "series": pd.concat(real, names=["group", "series", "month"]).rename("real").reset_index(),
        "daily": pd.DataFrame({"date": days.index.strftime("%Y-%m-%d"), "quote": days.to_numpy()}),
        "inputs": pd.DataFrame(inputs, columns=["group", "found", "origin"]),
    }
