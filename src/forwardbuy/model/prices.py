"""Monthly prices: the months that a computation needs, real prices, and the holding cost h."""

from collections.abc import Sequence
from typing import TypeVar

import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.model.arrays import Array


def by_month(table: pd.DataFrame, column: str) -> pd.Series:
    """Return one column of a table that has a `month` column, indexed by month."""
    months = pd.PeriodIndex(table["month"].astype(str), freq="M", name="month")
    return pd.Series(table[column].to_numpy(dtype=float), index=months, name=column)


def price_table(prices: pd.Series) -> pd.DataFrame:
    """Return a series as the columns `month` and `price`."""
    return pd.DataFrame({"month": prices.index.astype(str), "price": prices.to_numpy()})


def describe_months(months: Sequence[pd.Period], most: int = 6) -> str:
    """Name sorted months briefly, runs as `2001-01..2001-04`."""
    runs: list[list[pd.Period]] = []
    for month in months:
        if runs and month == runs[-1][1] + 1:
            runs[-1][1] = month
        else:
            runs.append([month, month])
    names = [str(first) if first == last else f"{first}..{last}" for first, last in runs]
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")


def take_span(
    prices: pd.Series, first: str | pd.Period, last: str | pd.Period, name: str
) -> pd.Series:
    """Return `first`..`last` of a series, refusing a gap or a value that is not positive."""
    span = prices.reindex(pd.period_range(first, last, freq="M", name="month"))
    if span.isna().any():
        raise ForwardbuyError(
            f"{name} has no value for {describe_months(span.index[span.isna()])}, and "
            f"{first}..{last} is needed. Fill in those months, or choose a span without them."
        )
    if (span <= 0).any():
        month = span.index[span <= 0][0]
        raise ForwardbuyError(
            f"{name} is {span[month]:g} in {month}, and values in {first}..{last} must be above "
            "zero. Correct that month, or choose a span without it."
        )
    return span


def deflate(nominal: pd.Series, index: pd.Series, base_month: str | pd.Period) -> pd.Series:
    """Return nominal × index(base month) / index(month)."""
    base = take_span(index, base_month, base_month, "The deflator").iloc[0]
    return nominal * base / take_span(index, nominal.index[0], nominal.index[-1], "The deflator")


def real_price_table(
    quotes: pd.Series, index: pd.Series, base_month: str, scale: float, first: str, last: str
) -> pd.DataFrame:
    """Return `month`, `nominal` and `real` from `first` to `last`, in the study's unit."""
    nominal = take_span(quotes, first, last, "The price series") * scale
    return pd.DataFrame(
        {
            "month": nominal.index.astype(str),
            "nominal": nominal.to_numpy(),
            "real": deflate(nominal, index, base_month).to_numpy(),
        }
    )


def check_deflator(index: pd.Series, is_change: bool) -> None:
    """Refuse a series of changes, known by its label or by its swings, as a price index."""
    swings = (index.diff() / index).abs().median() > 0.08
    if is_change or swings or (index <= 0).any():
        raise ForwardbuyError(
            f"{printable(str(index.name))} holds percent changes or another transformation, and "
            "a deflator must be the index itself. Export it again in its own units."
        )


Price = TypeVar("Price", float, Array)


def monthly_holding(price: Price, rate: float) -> Price:
    """Return h, the cost of keeping one unit for a month, at `rate` a year of `price`.

    >>> monthly_holding(60.0, rate=0.1)
    0.5
    """
    return price * rate / 12
