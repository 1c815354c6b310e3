import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.ar_model import AutoReg

from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.forecasts import Autoregression, Outlook
from forwardbuy.replication.experiment.diagnostics import fit_tables
from forwardbuy.replication.experiment.fits import fit_window


def ar2(count):
    return 50 + lfilter([1], [1, -1.1, 0.3], np.random.default_rng(1).normal(0, 2, count))


@pytest.fixture
def prices():
    return pd.Series(ar2(246), pd.period_range("1992-01", "2012-06", freq="M"))


@pytest.mark.parametrize("constant", [True, False])
def test_forecast_equals_that_of_statsmodels(prices, constant):
    expected = AutoReg(prices.to_numpy(), 6, trend="c" if constant else "n").fit()
    prediction = expected.get_prediction(246, 254)
    forecast = Autoregression(constant=constant)(prices, 9)
    assert forecast.mean == pytest.approx(prediction.predicted_mean)
    assert forecast.covariance.diagonal() == pytest.approx(prediction.var_pred_mean)


@pytest.mark.parametrize("method", ["iterated", "direct"])
def test_known_process_is_recovered(method):
    fitted = Autoregression(lags=2, method=method).fit(ar2(60_000), 2)
    assert fitted.projection[:, 1:] == pytest.approx(
        np.array([[1.1, -0.3], [0.91, -0.33]]), abs=0.02
    )
    assert fitted.covariance == pytest.approx(4 * np.array([[1, 1.1], [1.1, 2.21]]), rel=0.03)


def test_flat_series_is_forecast_flat(prices):
    forecast = Autoregression()(prices * 0 + 7, 6)
    assert forecast.mean == pytest.approx(7)
    assert forecast.covariance == pytest.approx(0)


def test_short_history_is_refused(prices):
    with pytest.raises(ForwardbuyError, match="at least 14 months"):
        Autoregression()(prices[:10], 6)


@pytest.mark.parametrize("fit", ["in_sample", "real_time", "rolling", "tuning_only"])
def test_only_the_in_sample_fit_sees_later_prices(prices, settings, fit):
    changed = prices.where(prices.index <= "2005-12", prices * 3)
    before, after = (
        fit_window(series, "evaluation", settings.windows, fit, settings.forecast, 6)[0]
        for series in (prices, changed)
    )
    assert np.array_equal(before.means[:60], after.means[:60]) == (fit != "in_sample")


def test_tables_hold_the_whole_outlook(prices, settings):
    arguments = settings.windows, "in_sample", settings.forecast, 6
    tables = fit_tables(prices, *arguments)
    stored = Outlook.from_tables(
        *(tables[name].sample(frac=1, random_state=0) for name in ("forecasts", "covariances")),
        "tuning",
    )
    direct, _ = fit_window(prices, "tuning", *arguments)
    for field in ("months", "prices", "means", "covariances"):
        assert np.array_equal(getattr(stored, field), getattr(direct, field))
    assert (tables["diagnostics"]["largest_root"] < 1).all()
