"""Tables that describe fitted autoregressions and their forecasts."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.stats.stattools import jarque_bera

from forwardbuy.model.arrays import stacked
from forwardbuy.model.forecasts import FittedAutoregression
from forwardbuy.replication.experiment.fits import Fits, fit_window
from forwardbuy.replication.experiment.parameters import WINDOWS

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import ForecastSection, Windows


def coefficient_table(fits: Fits) -> pd.DataFrame:
    """Return the one-step coefficients of every fit."""
    rows = [
        (first, last, f"lag_{lag}" if lag else "constant", estimate, fitted.standard_errors[lag])
        for (first, last), fitted in fits.items()
        for lag, estimate in enumerate(fitted.coefficients)
    ]
    columns = ["sample_first", "sample_last", "term", "estimate", "standard_error"]
    return pd.DataFrame(rows, columns=columns)


def residual_diagnostics(fitted: FittedAutoregression) -> dict[str, float]:
    """Test residuals for autocorrelation, changing volatility and non-normality."""
    residuals, order = fitted.residuals, len(fitted.coefficients) - 1
    lags = min(max(12, 2 * order), len(residuals) - 1)
    with warnings.catch_warnings():
        # The residuals of a flat series have no variance; their tests are left empty.
        warnings.simplefilter("ignore")
        levels = acorr_ljungbox(residuals, lags=[lags], model_df=order).iloc[0]
        squares = acorr_ljungbox(residuals**2, lags=[lags]).iloc[0]
        _, normality, skewness, kurtosis = jarque_bera(residuals)
    return {
        "observations": len(residuals),
        "residual_variance": float(np.mean(residuals**2)),
        "largest_root": float(np.abs(np.roots([1.0, *-fitted.coefficients[1:]])).max()),
        "test_lags": lags,
        "ljung_box_p": levels["lb_pvalue"],
        "ljung_box_squares_p": squares["lb_pvalue"],
        "jarque_bera_p": normality,
        "skewness": skewness,
        "kurtosis": kurtosis,
    }


def fit_tables(
    prices: pd.Series,
    windows: Windows,
    fit: str,
    forecast: ForecastSection,
    horizon: int,
) -> dict[str, pd.DataFrame]:
    """Return `coefficients`, `diagnostics`, `forecasts` and `covariances` for both windows."""
    parts = {}
    for window in WINDOWS:
        outlook, fits = fit_window(prices, window, windows, fit, forecast, horizon)
        diagnostics = [
            {"sample_first": first, "sample_last": last, **residual_diagnostics(fitted)}
            for (first, last), fitted in fits.items()
        ]
        parts[window] = {
            "coefficients": coefficient_table(fits),
            "diagnostics": pd.DataFrame(diagnostics),
            "forecasts": outlook.forecast_table(),
            "covariances": outlook.covariance_table(),
        }
    return {
        name: stacked({window: tables[name] for window, tables in parts.items()}, "window")
        for name in parts["tuning"]
    }
