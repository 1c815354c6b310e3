"""Real prices from nominal ones and a price index."""

import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.prices.months import take_span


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
