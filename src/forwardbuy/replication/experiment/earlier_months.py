"""Where else the history of the fit in real time could start, and so which earlier months count."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.model.plausibility import has_absurd_month

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Windows

YEARS_BEFORE = range(15, 2, -2)  # the evaluation window's first year


def history_starts(
    nominal: pd.Series, index: pd.Series, windows: Windows, accept: bool
) -> list[str]:
    """Return the configured start, and each January of `YEARS_BEFORE` that has prices.

    From a start on, both the prices and the deflator are present and positive. Without `accept`,
    a start before the configured one must also come after any month that is absurd. Only
    history.csv would use that month, so it is no reason to stop the run.
    """
    first = pd.Period(windows.history_start, "M")
    while nominal.get(first - 1, 0) > 0 and index.get(first - 1, 0) > 0:
        first -= 1
    year = pd.Period(windows.evaluation[0], "M").year
    januaries = [f"{year - years}-01" for years in YEARS_BEFORE]
    starts = {windows.history_start}
    for start in (month for month in januaries if month >= str(first)):
        earlier = (series[start : windows.history_start] for series in (nominal, index))
        if accept or not any(map(has_absurd_month, earlier)):
            starts.add(start)
    return sorted(starts)
