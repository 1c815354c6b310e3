"""The cost of keeping stock."""

from typing import TYPE_CHECKING, TypeVar

import pandas as pd

from forwardbuy.arrays import Array
from forwardbuy.prices.months import by_month

if TYPE_CHECKING:
    from forwardbuy.settings import Windows

Price = TypeVar("Price", float, Array)


def monthly_holding(price: Price, rate: float) -> Price:
    """Return h, the cost of keeping one unit for a month, at `rate` a year of `price`."""
    return price * rate / 12


def holding_cost_of(prices: pd.DataFrame, rate: float, base: str, windows: "Windows") -> float:
    """Return the paper's h, which is one number for a whole study.

    `base` names the mean price behind it: the real one over the `study`, `tuning` or `evaluation`
    span, or the `nominal` one over the study span.
    """
    first, last = windows.span(base)
    series = by_month(prices, "nominal" if base == "nominal" else "real")
    return monthly_holding(float(series[first:last].mean()), rate)
