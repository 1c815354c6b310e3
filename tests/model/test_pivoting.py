"""The batched solver against CVXOPT, and NumPy's least squares against statsmodels."""

import numpy as np
import pytest
from statsmodels.tsa.arima_process import arma2ma

from forwardbuy.model import pivoting
from forwardbuy.model.forecasts import Autoregression, PlainAutoregression
from forwardbuy.model.pivoting import pivoted_indices
from forwardbuy.model.programs import waiting_indices


def programs(horizon, rank, count=30):
    random = np.random.default_rng([horizon, rank])
    shocks = random.normal(size=(count, horizon, rank)).cumsum(axis=1)
    scales = 10.0 ** random.integers(-4, 5, size=(count, 1))
    gains = scales * random.normal(0.2, 1, size=(count, horizon)).cumsum(axis=1)
    gains[-1, horizon // 2 :] = np.nan
    return gains, scales[..., None] ** 2 * shocks @ shocks.transpose(0, 2, 1)


@pytest.mark.parametrize("horizon", [1, 2, 6, 24])
def test_pivoting_alone_gives_the_indices_of_cvxopt(horizon, monkeypatch):
    gains, covariances = programs(horizon, rank=horizon + 5)
    expected = waiting_indices(gains, covariances)
    monkeypatch.setattr(pivoting, "waiting_indices", lambda gains, _: np.full(gains.shape, -1.0))
    np.testing.assert_allclose(pivoted_indices(gains, covariances), expected, rtol=1e-8)
    assert (expected == 0).any() and (expected > 0).any()


def test_singular_programs_among_others_go_to_cvxopt():
    gains, covariances = programs(4, rank=8)
    covariances[:10], covariances[10:15] = programs(4, rank=1)[1][:10], 0
    expected = waiting_indices(gains, covariances)
    np.testing.assert_allclose(pivoted_indices(gains, covariances), expected, rtol=1e-8)
    assert np.isinf(expected).any()


def test_programs_that_take_too_many_steps_go_to_cvxopt(monkeypatch):
    monkeypatch.setattr(pivoting, "_MOST_STEPS", 1)
    gains, covariances = programs(6, rank=9)
    expected = waiting_indices(gains, covariances)
    np.testing.assert_allclose(pivoted_indices(gains, covariances), expected, rtol=1e-8)


@pytest.mark.parametrize("method", ["iterated", "direct"])
@pytest.mark.parametrize(("lags", "constant"), [(1, False), (6, True), (12, True)])
def test_the_plain_fit_is_that_of_statsmodels(lags, constant, method):
    prices = 40 * np.exp(np.random.default_rng(lags).normal(0, 0.07, 150).cumsum())
    ours = PlainAutoregression(lags, constant, method).fit(prices, 8)
    theirs = Autoregression(lags, constant, method).fit(prices, 8)
    for part in ("coefficients", "projection", "covariance"):
        np.testing.assert_allclose(getattr(ours, part), getattr(theirs, part), 1e-9, 1e-11)
    if method == "iterated":
        weights = arma2ma(np.append(1, -theirs.coefficients[1:]), [1], lags=8)
        assert ours.covariance[0] == pytest.approx(np.mean(theirs.residuals**2) * weights)
