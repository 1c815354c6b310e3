"""What a buyer knows in each month of a window: the price, and a forecast of the next ones."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array, checked_array
from forwardbuy.errors import ForwardbuyError


class Forecast(NamedTuple):
    """Expected prices p̄ at leads 1..n, and the covariance Σ of their errors."""

    mean: Array
    covariance: Array


Forecaster = Callable[[pd.Series, int], Forecast]
"""Takes the prices up to and including this month, and the horizon n."""


def checked_forecast(forecast: Any, horizon: int) -> Forecast:
    """Return a user's forecast as arrays, or say what is wrong with it."""
    if not isinstance(forecast, tuple) or len(forecast) != 2:
        raise ForwardbuyError(
            f"The forecast is a {type(forecast).__name__}; give Forecast(mean, covariance)."
        )
    mean = checked_array("The forecast's mean", forecast[0], (horizon,))
    covariance = checked_array("The forecast's covariance", forecast[1], (horizon, horizon))
    rounding = 1e-9 * np.abs(covariance).max(initial=0)
    if (
        np.abs(covariance - covariance.T).max(initial=0) > rounding
        or np.linalg.eigvalsh(covariance).min(initial=0) < -rounding
        or covariance.diagonal().min(initial=0) < 0
    ):
        raise ForwardbuyError(
            "The forecast's covariance is not symmetric and positive semi-definite. Build it as "
            "A @ A.T, or as a diagonal of variances."
        )
    return Forecast(mean, covariance)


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

    @property
    def is_planned(self) -> np.ndarray:
        """Whether each lead of each month is planned for; the horizon shrinks at the end."""
        count = len(self.prices)
        return np.add.outer(np.arange(count), np.arange(1, self.horizon + 1)) < count

    def scaled(self, factor: float) -> Self:
        """Return the outlook in another money."""
        prices, means = self.prices * factor, self.means * factor
        return replace(self, prices=prices, means=means, covariances=self.covariances * factor**2)

    def forecast(self, month: int) -> Forecast:
        """Return the forecast made in `month`, counted from the window's start."""
        return Forecast(self.means[month], self.covariances[month])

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
        rows = forecasts[forecasts["window"] == window].pivot(index="month", columns="lead")
        entries = covariances[covariances["window"] == window].pivot(
            index=["month", "lead"], columns="other_lead", values="covariance"
        )
        means = rows["mean"].to_numpy(float)
        return cls(
            pd.PeriodIndex(rows.index, freq="M"),
            rows["price", 1].to_numpy(float),
            np.ascontiguousarray(means),
            np.ascontiguousarray(entries.to_numpy(float).reshape(*means.shape, -1)),
        )


def real_time_outlook(
    prices: pd.Series, months: pd.PeriodIndex, forecaster: Forecaster, horizon: int
) -> Outlook:
    """Forecast in each month from a copy of the past alone, so that looking ahead is impossible."""
    positions = prices.index.get_indexer(months)
    forecasts = [forecaster(prices.iloc[: end + 1].copy(), horizon) for end in positions]
    return Outlook.stack(prices.iloc[positions], forecasts)
