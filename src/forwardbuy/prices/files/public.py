"""The reader, as the Python API offers it."""

import warnings
from pathlib import Path

import pandas as pd

from forwardbuy.errors import ForwardbuyWarning
from forwardbuy.packaged import EXAMPLE_PRICES
from forwardbuy.prices.files.options import ReadOptions
from forwardbuy.prices.files.reader import read_file


def read_prices(
    path: str | Path,
    series: str | None = None,
    *,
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
    options = ReadOptions(series, date_order, decimal, duplicates, encoding, pool, weights)
    monthly = read_file(path, options)
    for notice in monthly.notices:
        warnings.warn(notice, ForwardbuyWarning, stacklevel=2)
    return monthly.prices


def example_prices() -> pd.Series:
    """Return EIA's monthly WTI crude oil prices for 1986-01..2022-09, in USD per barrel."""
    return read_prices(EXAMPLE_PRICES)
