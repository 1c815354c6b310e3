"""The paper's holding cost."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.model.prices import by_month, monthly_holding
from forwardbuy.replication.config.windows import span_of

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Windows


def holding_cost_of(prices: pd.DataFrame, rate: float, base: str, windows: Windows) -> float:
    """Return the paper's h, which is one number for a whole study.

    `base` names the mean price behind it: the real one over the `study`, `tuning` or `evaluation`
    span, or the `nominal` one over the study span.
    """
    first, last = span_of(windows, base)
    series = by_month(prices, "nominal" if base == "nominal" else "real")
    return monthly_holding(float(series[first:last].mean()), rate)
