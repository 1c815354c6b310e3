"""What a buyer is told of suspect prices, and of inflation."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.model.plausibility import index_breaks, suspect_months, suspect_values

_ACCEPTING_OPTION = "--accept-prices"

_HIGH_INFLATION = 0.10
_INFLATION_MARGIN = 0.05  # over the holding rate, below which buying ahead gains next to nothing


def check_history(name: str, prices: pd.Series, accept: bool) -> list[Notice]:
    """Return the notices of `suspect_months`."""
    texts = suspect_months(name, prices, accept, _ACCEPTING_OPTION)
    return [Notice(NoticeKind.SUSPECT_PRICE, text) for text in texts]


def check_index(index: pd.Series, accept: bool) -> list[Notice]:
    """Return the notices of a deflator's typos, and of a change of its base."""
    breaks = [Notice(NoticeKind.SUSPECT_PRICE, text) for text in index_breaks(index)]
    return check_history("The deflator", index, accept) + breaks


def check_unit(name: str, values: Sequence[float], reference: float, accept: bool) -> list[Notice]:
    """Return the notices of `suspect_values`."""
    texts = suspect_values(name, values, reference, accept, _ACCEPTING_OPTION)
    return [Notice(NoticeKind.SUSPECT_PRICE, text) for text in texts]


def inflation_notices(history: pd.Series, holding_rate: float, is_deflated: bool) -> list[Notice]:
    """Warn if prices outran the cost of holding stock, which inflation alone can bring about."""
    if is_deflated or len(history) < 12:
        return []
    levels = np.log(history.to_numpy(float))
    years = np.arange(len(levels)) / 12
    overall = np.expm1((levels[-1] - levels[0]) / years[-1])
    trend = np.expm1(np.polyfit(years, levels, 1)[0])  # A spike at the end is not a lasting rise.
    if min(overall, trend) <= max(_HIGH_INFLATION, holding_rate + _INFLATION_MARGIN):
        return []
    text = (
        f"Prices rose {overall:.0%} a year from {history.index[0]} to {history.index[-1]}, and "
        f"holding stock is costed at {holding_rate:.0%} a year. That may be this market's own "
        "rise. If it is general inflation, the gain from buying ahead is overstated: give a price "
        "index with --deflator, or put your full cost of capital in --holding-rate."
    )
    return [Notice(NoticeKind.INFLATION, text)]
