"""What a buyer knows in each month of a window: the price, and a forecast of the next ones."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array


class Forecast(NamedTuple):
    """Expected prices p̄ at leads 1..n, and the covariance Σ of their errors."""

    mean: Array
    covariance: Array


Forecaster = Callable[[pd.Series, int], Forecast]
"""Takes the prices up to and including this month, and the horizon n."""


@dataclass(frozen=True)
class Outlook:
    """One forecast for every month of a window. Arrays are indexed by month, then by lead."""

    months: pd.PeriodIndex
    prices: Array
    means: Array
    covariances: Array

    @classmethod
    def stack(cls, prices: pd.Series, forecasts: Sequence[Forecast]) -> Self:
        """Pair each month's price with the forecast made in that month."""
        means, covariances = zip(*forecasts, strict=True)
        return cls(prices.index, prices.to_numpy(float), np.array(means), np.array(covariances))

    @property
    def horizon(self) -> int:
        """The paper's n."""
        return int(self.means.shape[1])

    def leads(self, month: int) -> int:
        """Return how many months a plan looks ahead; the horizon shrinks at the window's end."""
        return min(self.horizon, len(self.prices) - 1 - month)

    def forecast(self, month: int, leads: int) -> Forecast:
        """Return the forecast made in `month`, cut to the first `leads` months."""
        return Forecast(self.means[month, :leads], self.covariances[month, :leads, :leads])

    def lead_table(self, **columns: Array) -> pd.DataFrame:
        """Lay out arrays indexed by month and lead as rows."""
        count, horizon = self.means.shape
        keys = {
            "month": np.repeat(self.months.astype(str), horizon),
            "lead": np.tile(np.arange(1, horizon + 1), count),
        }
        return pd.DataFrame(keys | {name: values.ravel() for name, values in columns.items()})

    def forecast_table(self) -> pd.DataFrame:
        """Return the price, and the forecast's mean and standard deviation, by month and lead."""
        return self.lead_table(
            price=np.repeat(self.prices, self.horizon),
            mean=self.means,
            deviation=np.sqrt(np.einsum("mll->ml", self.covariances)),
        )

    def covariance_table(self) -> pd.DataFrame:
        """Return every entry of every Σ."""
        pairs = self.lead_table().merge(
            pd.DataFrame({"other_lead": range(1, self.horizon + 1)}), how="cross"
        )
        return pairs.assign(covariance=self.covariances.ravel())

    @classmethod
    def from_tables(cls, forecasts: pd.DataFrame, covariances: pd.DataFrame, window: str) -> Self:
        """Rebuild one window's outlook from the two tables."""
        rows = forecasts[forecasts["window"] == window]
        entries = covariances.loc[covariances["window"] == window, "covariance"]
        horizon = int(rows["lead"].max())
        return cls(
            pd.PeriodIndex(rows["month"].iloc[::horizon], freq="M"),
            rows["price"].to_numpy(float)[::horizon],
            rows["mean"].to_numpy(float).reshape(-1, horizon),
            entries.to_numpy(float).reshape(-1, horizon, horizon),
        )


def real_time_outlook(
    prices: pd.Series, months: pd.PeriodIndex, forecaster: Forecaster, horizon: int
) -> Outlook:
    """Forecast in each month from a copy of the past alone, so that looking ahead is impossible."""
    positions = prices.index.get_indexer(months)
    forecasts = [forecaster(prices.iloc[: end + 1].copy(), horizon) for end in positions]
    return Outlook.stack(prices.iloc[positions], forecasts)
