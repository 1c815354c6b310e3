"""The chance of loss, against simulated prices."""

import numpy as np
import pytest

from forwardbuy.buying.reasons import chance_of_loss
from forwardbuy.model.forecasts import Forecast


@pytest.mark.parametrize(("volatility", "drift"), [(0.03, 0.02), (0.08, 0.02), (0.15, 0.03)])
@pytest.mark.parametrize("units", [[100, 0, 0, 0, 0, 0], [100] * 6, [-40, 100, 0, 0, 0, 0]])
def test_the_chance_is_the_share_of_simulated_paths_that_lose(volatility, drift, units):
    steps = np.random.default_rng(0).normal(drift - volatility**2 / 2, volatility, (100_000, 6))
    paths, exposure = 50 * np.exp(steps.cumsum(axis=1)), np.array(units, float)
    savings = (paths - 50 - 0.4 * np.arange(1, 7)) @ exposure
    forecast = Forecast(paths.mean(axis=0), np.cov(paths.T))
    # An exposure of both signs is taken as normal, which leaves out the prices' skew.
    tolerance = 0.01 if min(units) >= 0 else 0.05
    chance = chance_of_loss(savings.mean(), exposure, forecast)
    assert chance == pytest.approx(np.mean(savings < 0), abs=tolerance)


@pytest.mark.parametrize(("saving", "chance"), [(-1.0, 1.0), (0.0, 0.0), (1.0, 0.0)])
def test_known_prices_leave_no_doubt(saving, chance):
    forecast = Forecast(np.full(2, 50.0), np.zeros((2, 2)))
    assert chance_of_loss(saving, np.ones(2), forecast) == chance
