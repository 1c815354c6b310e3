"""The answer for one item."""

from dataclasses import dataclass, field

import pandas as pd

from forwardbuy.buying.backtesting import Backtest
from forwardbuy.buying.planning import Plan, Planning


@dataclass(frozen=True)
class ItemResult:
    """One item's plan or back-test, or the `error` that stopped it. `inputs` is by heading.

    `details` has the list's own words on it, such as its `supplier`. `planning` is kept for a
    budget, which may ask for a smaller order.
    """

    item: str
    series: str
    inputs: dict[str, object] = field(default_factory=dict)
    history: pd.Series | None = None
    plan: Plan | None = None
    backtest: Backtest | None = None
    notices: list[str] = field(default_factory=list)
    error: str = ""
    details: dict[str, str] = field(default_factory=dict)
    planning: Planning | None = None
