"""Series indexed by month, and the spans that a computation needs of them."""

from collections.abc import Sequence

import pandas as pd

from forwardbuy.errors import ForwardbuyError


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
