"""The interval for a saving: rarely a false finding, and still a true one."""

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

from forwardbuy import Terms, backtest
from forwardbuy.model.intervals import saving_interval


def findings(savings, bills):
    low, high = saving_interval(savings[..., None], bills[..., None])
    return np.mean(low > 0), np.mean(high < 0)


@pytest.mark.parametrize("months", [36, 60, 120])
@pytest.mark.parametrize("swing", [0, 0.7])
def test_random_walks_rarely_give_a_finding(months, swing):
    random = np.random.default_rng(0)
    volatility = 0.05 * np.exp(swing * np.sin(np.arange(months + 2) / 8))[:, None]
    steps = volatility * random.normal(size=(months + 2, 3000)) - volatility**2 / 2
    prices = np.exp(steps.cumsum(axis=0))
    changes = np.diff(prices, axis=0)
    once = np.maximum(6 - np.arange(months), 0)[:, None]
    for stock in (changes[:-1] > 0, changes[:-1] < 0, once):
        assert sum(findings(stock * changes[1:], prices[2:])) <= 0.07
    assert findings((changes[1:] > 0) * changes[1:], prices[2:])[0] > 0.7


def test_runs_of_good_months_are_allowed_for():
    noise = np.random.default_rng(1).normal(size=(120, 3000))
    savings = signal.lfilter([1], [1, -0.5], noise, axis=0)
    assert sum(findings(savings, np.ones_like(savings))) <= 0.07


def test_without_runs_it_is_the_t_interval():
    savings = 0.3 + (-1.0) ** np.arange(48)
    interval = saving_interval(savings[:, None], np.full((48, 1), 100.0))
    assert interval == pytest.approx(tuple(stats.ttest_1samp(savings, 0).confidence_interval()))


def test_the_backtest_finds_a_season_and_not_one_lucky_rise():
    months = pd.period_range("2000-01", periods=72, freq="M")
    noise = np.random.default_rng(2).normal(0, 0.002, 72)
    terms, rise = Terms(holding_cost=0), 0.05 * np.clip(np.arange(72) - 40, 0, 4)
    for shape, finding in ((0.2 * np.sin(np.arange(72) * np.pi / 6), "saved"), (rise, "unclear")):
        prices = pd.Series(50 * np.exp(shape + noise), months)
        row = backtest(prices, start="2003-01", terms=terms).summary.loc["recommended"]
        assert (row["finding"], row["saving"] > 0) == (finding, True)
