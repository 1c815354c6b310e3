"""The reader, as the Python API offers it."""

import warnings
from pathlib import Path
from typing import Any

import pandas as pd

from forwardbuy.errors import ForwardbuyError, ForwardbuyWarning
from forwardbuy.packaged import EXAMPLE_PRICES
from forwardbuy.prices.files.monthly import MonthlyPrices
from forwardbuy.prices.files.options import ReadOptions
from forwardbuy.prices.files.reader import read_file


def read_prices(
    path: str | Path,
    series: str | None = None,
    *,
    date_column: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    duplicates: str | None = None,
    encoding: str | None = None,
    pool: bool = False,
    weights: str | None = None,
) -> pd.Series:
    """Return a file's prices by month. The arguments are the options of `forwardbuy prices`.

    Each notice is issued as a `ForwardbuyWarning`, and each refusal raised as a `ForwardbuyError`.
    """
    options = ReadOptions(
        series, date_order, decimal, duplicates, encoding, pool, weights, date_column
    )
    return _read(path, options).prices


def read_quotes(path: str | Path, series: str | None = None, **options: Any) -> pd.Series:
    """Return a file's daily or weekly quotes by date. The options are those of `read_prices`."""
    monthly = _read(path, ReadOptions(series, **options))
    if monthly.quotes is None:
        raise ForwardbuyError(f"{path} has one price a month. Get the daily or weekly quotes.")
    return monthly.quotes


def _read(path: str | Path, options: ReadOptions) -> MonthlyPrices:
    monthly = read_file(path, options)
    for notice in monthly.notices:
        warnings.warn(notice, ForwardbuyWarning, stacklevel=3)
    return monthly


def example_prices() -> pd.Series:
    """Return EIA's monthly WTI crude oil prices for 1986-01..2022-09, in USD per barrel."""
    return read_prices(EXAMPLE_PRICES)
