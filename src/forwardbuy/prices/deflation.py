"""Real prices, and the holding cost that follows from them."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.prices.months import by_month, take_span


def deflate(nominal: pd.Series, index: pd.Series, base_month: str | pd.Period) -> pd.Series:
    """Return nominal × index(base month) / index(month)."""
    base = take_span(index, base_month, base_month, "The deflator").iloc[0]
    return nominal * base / take_span(index, nominal.index[0], nominal.index[-1], "The deflator")


def real_price_table(
    quotes: pd.Series, index: pd.Series, base_month: str, scale: float, windows: Mapping[str, Any]
) -> pd.DataFrame:
    """Return `month`, `nominal` and `real` over the study's span, in the study's unit."""
    span = take_span(quotes, windows["history_start"], windows["evaluation"][1], "The price series")
    nominal = span * scale
    return pd.DataFrame(
        {
            "month": nominal.index.astype(str),
            "nominal": nominal.to_numpy(),
            "real": deflate(nominal, index, base_month).to_numpy(),
        }
    )


def holding_cost(prices: pd.DataFrame, rate: float, base: str, windows: Mapping[str, Any]) -> float:
    """Return h, the cost of keeping one unit for a month: `rate` a year of a mean price.

    `base` names the mean: the real price over the `study`, `tuning` or `evaluation` span, or the
    `nominal` price over the study span.
    """
    first, last = windows.get(base, (windows["study_start"], windows["evaluation"][1]))
    series = by_month(prices, "nominal" if base == "nominal" else "real")
    return float(series[first:last].mean() * rate / 12)


def check_deflator(index: pd.Series, is_change: bool) -> None:
    """Refuse a series of changes, known by its label or by its swings, as a price index."""
    swings = (index.diff() / index).abs().median() > 0.08
    if is_change or swings or (index <= 0).any():
        raise ForwardbuyError(
            f"{printable(str(index.name))} holds percent changes or another transformation, and "
            "a deflator must be the index itself. Export it again in its own units."
        )
