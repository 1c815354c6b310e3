"""On which months the autoregression is fitted, which the paper does not say."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.model.forecasts import (
    Autoregression,
    FittedAutoregression,
    Forecast,
    Outlook,
    PlainAutoregression,
    real_time_outlook,
)
from forwardbuy.replication.experiment.parameters import WINDOWS, span_of

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import ForecastSection, Windows

Fits = dict[tuple[str, str], FittedAutoregression]
"""Fitted models by the first and last month of their sample."""


def configured_model(forecast: ForecastSection) -> Autoregression:
    """Return the model of the config's `forecast` section."""
    return Autoregression(forecast.lags, forecast.constant, forecast.method, forecast.covariance)


def plain_model(forecast: ForecastSection) -> Autoregression:
    """Return the same model, fitted without statsmodels."""
    return PlainAutoregression(**asdict(configured_model(forecast)))


def window_months(windows: Windows, window: str) -> pd.PeriodIndex:
    """Return the months of the `tuning` or `evaluation` window."""
    return pd.period_range(*span_of(windows, window), freq="M")


def has_seen(fit: str, window: str) -> bool:
    """Say whether a fit uses a window's own later prices, and so has hindsight there."""
    return fit == "in_sample" or (fit, window) == ("tuning_only", "tuning")


def fit_window(
    prices: pd.Series,
    window: str,
    windows: Windows,
    fit: str,
    forecast: ForecastSection,
    horizon: int,
) -> tuple[Outlook, Fits]:
    """Forecast every month of the `tuning` or `evaluation` window.

    `in_sample` fits once, through the window's last month, and so looks ahead. `tuning_only` fits
    once, through the tuning window's last month. `real_time` fits each month on all the past,
    and `rolling` on its last `rolling_months`.
    """
    model, months = configured_model(forecast), window_months(windows, window)
    fits: Fits = {}

    def fit_sample(sample: pd.Series) -> FittedAutoregression:
        fitted = model.fit(sample.to_numpy(), horizon)
        fits[str(sample.index[0]), str(sample.index[-1])] = fitted
        return fitted

    if fit in ("in_sample", "tuning_only"):
        last = span_of(windows, window if fit == "in_sample" else "tuning")[1]
        fitted = fit_sample(prices[windows.study_start : last])
        values = prices.to_numpy()
        forecasts = [fitted.forecast(values[: end + 1]) for end in prices.index.get_indexer(months)]
        return Outlook.stack(prices[months], forecasts), fits

    def refit(past: pd.Series, _: int) -> Forecast:
        sample = past.iloc[-forecast.rolling_months :] if fit == "rolling" else past
        return fit_sample(sample).forecast(past.to_numpy())

    return real_time_outlook(prices[windows.history_start :], months, refit, horizon), fits


def window_outlooks(
    prices: pd.Series, windows: Windows, fit: str, forecast: ForecastSection, horizon: int
) -> dict[str, Outlook]:
    """Return the forecasts of both windows, without the fitted models."""
    return {
        window: fit_window(prices, window, windows, fit, forecast, horizon)[0] for window in WINDOWS
    }
