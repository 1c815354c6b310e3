"""What a buyer says about prices, beside the prices themselves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Self

import pandas as pd

from forwardbuy.buying.options import AVERAGE, OPTIONS


@dataclass(frozen=True, kw_only=True)
class PriceOptions:
    """The arguments of `plan` and `backtest` that are about prices. `plan` describes each."""

    price: float | None = None
    quote: float | None = None
    month: str | pd.Period | None = None
    forecast: Sequence[float] | pd.Series | None = None
    price_changes: Mapping[str | pd.Period, float] | None = None
    deflator: pd.Series | None = None
    accept_prices: bool = False
    bridge_gaps: int = 0
    pricing: str = AVERAGE
    order_day: int | None = None

    def __post_init__(self) -> None:
        for name, value in list(vars(self).items()):
            if name in OPTIONS:
                object.__setattr__(self, name, OPTIONS[name].checked(value))

    @classmethod
    def among(cls, values: Mapping[str, Any]) -> Self:
        """Pick the options about prices out of all a command's options."""
        return cls(
            **{field.name: values[field.name] for field in fields(cls) if field.name in values}
        )

    @property
    def has_deal(self) -> bool:
        """Whether the buyer has a quote, or knows of a price change."""
        return self.quote is not None or bool(self.price_changes)
