"""The answer for one item."""

from dataclasses import dataclass, field

import pandas as pd

from forwardbuy.buying.backtesting import Backtest
from forwardbuy.buying.planning import Plan


@dataclass(frozen=True)
class ItemResult:
    """One item's plan or back-test, or the `error` that stopped it. `inputs` is by heading."""

    item: str
    series: str
    inputs: dict[str, object] = field(default_factory=dict)
    history: pd.Series | None = None
    plan: Plan | None = None
    backtest: Backtest | None = None
    notices: list[str] = field(default_factory=list)
    error: str = ""
