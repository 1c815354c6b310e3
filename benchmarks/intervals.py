"""How often a back-test's interval finds a saving that is not there, and one that is."""

import numpy as np
import pandas as pd

from benchmarks.work import SETTINGS
from forwardbuy.model import catalogue
from forwardbuy.model.arrays import Array
from forwardbuy.model.catalogue import with_built_in
from forwardbuy.model.forecasts import Autoregression, Forecast, _iterated
from forwardbuy.model.intervals import saving_interval
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.studies.trials import DEMAND, LEVEL, Trial

HISTORY, MONTHS, SPANS = 24, 240, (36, 48, 60, 120, 240)
PATHS = {"calm": 160, "changing": 160, "seasonal": 25, "trending": 25}


class QuickAutoregression(Autoregression):
    """The same forecast without statsmodels' overhead, which would be most of the time."""

    def __call__(self, history: pd.Series, horizon: int) -> Forecast:
        """Fit by least squares, and forecast."""
        prices = history.to_numpy(float)
        lags = np.lib.stride_tricks.sliding_window_view(prices, self.lags)[:, ::-1]
        terms = np.column_stack([np.ones(len(lags)), lags])
        fit, squares, *_ = np.linalg.lstsq(terms[:-1], prices[self.lags :])
        projection, covariance = _iterated(fit, squares[0] / (len(lags) - 1), horizon)
        return Forecast(projection @ terms[-1], covariance)


def price_path(kind: str, random: np.random.Generator) -> pd.Series:
    """Return a martingale of 5% a month, or one with changing volatility, a season or a trend."""
    count = HISTORY + MONTHS
    volatility = np.full(count, 0.05)
    if kind == "changing":
        level = random.normal(0, 0.6)
        for month in range(count):
            level = 0.95 * level + random.normal(0, 0.6 * np.sqrt(1 - 0.95**2))
            volatility[month] *= np.exp(level)
    logs = np.cumsum(volatility * random.normal(size=count) - volatility**2 / 2)
    if kind == "seasonal":
        logs += 0.15 * np.sin(2 * np.pi * (np.arange(count) / 12 + random.random()))
    if kind == "trending":
        logs += 0.015 * np.arange(count)
    months = pd.period_range("2000-01", periods=count, freq="M")
    return pd.Series(LEVEL * np.exp(logs - logs[HISTORY]), months)


def simulated(kind: str) -> dict[str, Array]:
    """Return the monthly `bill` and each policy's saving, by month and path, with free storage."""
    random, model = np.random.default_rng(list(PATHS).index(kind)), QuickAutoregression()
    policies = [catalogue.as_configured(p, model, SETTINGS.golabi_nesting) for p in with_built_in()]
    trial = Trial(policies, RiskWeights((), dict(SETTINGS.published_risk_weights), DEMAND), 6, 0.0)
    tables = []
    for _ in range(PATHS[kind]):
        prices = price_path(kind, random)
        dealt = prices.iloc[HISTORY:]
        table = trial.savings(trial.outlooks(prices, dealt.index), dealt, 1.0)
        change = DEMAND * dealt.diff().fillna(0).to_numpy()
        # Six months' demand, bought every two years and run down.
        table["rare"] = change * np.maximum(6 - (np.arange(MONTHS) - 1) % 24, 0)
        # One month ahead, on a tip that is true in half of the months and a coin's toss otherwise.
        table["informed"] = change * np.where(
            random.random(MONTHS) < 0.5, change > 0, random.random(MONTHS) < 0.5
        )
        tables.append(table.drop(columns=["month", "perfect_foresight"]))
    assert np.allclose(model(prices, 6).mean, Autoregression()(prices, 6).mean)
    return {name: np.column_stack([table[name] for table in tables]) for name in tables[0]}


def windows(values: Array, span: int) -> Array:
    """Return each path's windows of `span` months that start a year apart, as columns."""
    return np.hstack([values[start : start + span] for start in range(0, MONTHS - span + 1, 12)])


def rates(paths: dict[str, Array], is_null: bool) -> pd.DataFrame:
    """Return the percentage of runs with a finding: any under the null, and otherwise `saved`."""
    shares: dict[int, dict[str, float]] = {span: {} for span in SPANS}
    for span in SPANS:
        for name in [name for name in paths if name != "bill"]:
            savings, bills = windows(paths[name], span), windows(paths["bill"], span)
            low, high = saving_interval(savings[..., None], bills[..., None])
            is_lost = (high < 0) & is_null & (name != "informed")
            shares[span][name] = 100 * np.mean((low > 0) | is_lost)
    return pd.DataFrame(shares)


def report() -> None:
    """Print the rates by kind of price, policy and span."""
    for kind in PATHS:
        table = rates(simulated(kind), kind in ("calm", "changing"))
        print(f"\n{kind}, {PATHS[kind]} paths\n{table.round(1)}", flush=True)
