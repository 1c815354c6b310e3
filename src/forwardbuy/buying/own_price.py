"""The buyer's own price: the series' price times a factor, plus a premium.

A forecaster sees only the series, since a constant premium does not move with the market. Its
forecast is then turned into the buyer's price, in which every decision is made and costed.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from forwardbuy.buying.options import Options, about
from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.prices import describe_months


@dataclass(frozen=True)
class OwnPrice:
    """The factor, and by month the premium, in the money of the history."""

    factor: float
    premiums: pd.Series

    @classmethod
    def of(cls, options: Options, history: pd.Series, nominal: pd.Series) -> Self:
        """Take the premium as the same sum in every month, so a deflator shrinks it like prices."""
        deflation = history / nominal.reindex(history.index)
        return cls(options.price_factor or 1.0, options.premium * deflation)

    @property
    def is_the_series(self) -> bool:
        """Whether the buyer pays just the series' price."""
        return self.factor == 1 and not self.premiums.any()

    def by_month(self, prices: pd.Series) -> pd.Series:
        """Return what the buyer pays in the months of these prices."""
        return prices * self.factor + self.premiums[prices.index].to_numpy()

    def today(self, price: float) -> float:
        """Return what the buyer pays at this price of the series, in the last month's money."""
        return float(price * self.factor + self.premiums.iloc[-1])

    def outlook(self, of_series: Outlook) -> Outlook:
        """Return forecasts in the buyer's price. The premium adds nothing to their variance."""
        scaled, premiums = of_series.scaled(self.factor), self.premiums[of_series.months].to_numpy()
        means = scaled.means + premiums[:, None]
        if premiums.min() < 0:
            means = np.maximum(means, 0.0)  # Nobody is paid to take the goods.
        return replace(scaled, prices=scaled.prices + premiums, means=means)


@about("premium")
def check_above_zero(paid: pd.Series) -> None:
    """Refuse a negative premium that leaves nothing to pay in one of these months."""
    if len(free := paid[paid <= 0]):
        raise ForwardbuyError(
            f"With the premium, your price is not above zero in {describe_months(free.index)}: it "
            f"comes to {free.min():,.6g}. The premium is an amount for each unit, added after the "
            "factor. For 5% off, give --price-factor 0.95 instead."
        )
