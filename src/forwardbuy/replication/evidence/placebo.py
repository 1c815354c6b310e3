"""The paper's procedure on made-up prices: averaged random walks, and the real changes shuffled.

Arrays of prices are indexed by month, then by path. docs/model.md says what each kind shows.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import fdtrc

from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Autoregression, Outlook
from forwardbuy.model.names import BASELINE
from forwardbuy.model.pivoting import pivoted_indices
from forwardbuy.model.policies import PAPER_RULES, critical_prices, run_months, total_costs
from forwardbuy.model.prices import by_month, monthly_holding
from forwardbuy.model.programs import planned_gains
from forwardbuy.replication.analysis.summary import varies
from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.evidence.attribution import forecast_errors
from forwardbuy.replication.evidence.seeds import one_way_f
from forwardbuy.replication.evidence.stock_path import StockPath
from forwardbuy.replication.experiment.demand import Demands, paths_for
from forwardbuy.replication.experiment.fits import plain_model, window_months
from forwardbuy.replication.experiment.parameters import RiskWeights, span_of
from forwardbuy.replication.experiment.solutions import golabi_outlooks

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings, Windows

# Paths that are run together: enough to hide the monthly loop, few enough for the cache.
_MOST_PATHS = 50
_MOST_RUNS = 7500  # paths times replicates
_DAYS = 21  # of trading in a month

PathMaker = Callable[[Array, int, int, str, int], Array]
"""Takes the real prices, the study's first position, the seed, the commodity and a path's number.

It returns prices that are the real ones up to that position, and end at the same last price.
"""


def shuffled(prices: Array, start: int, seed: int, commodity: str, path: int) -> Array:
    """Return the prices with their monthly log changes after `start` in a random order."""
    random = np.random.default_rng([seed, zlib.crc32(f"{commodity}/placebo".encode()), path])
    return _continued(prices, start, random.permutation(np.diff(np.log(prices[start:]))))


def averaged_walk(prices: Array, start: int, seed: int, commodity: str, path: int) -> Array:
    """Return the prices with the monthly averages of a daily random walk after `start`.

    Averaging gives the monthly changes a momentum that nobody can trade, as it does the real ones.
    """
    random = np.random.default_rng([seed, zlib.crc32(f"{commodity}/walks".encode()), path])
    real_changes = np.diff(np.log(prices[start:]))
    # Averaging leaves two thirds of a month's variance, so the days get half as much again.
    deviation = real_changes.std() * np.sqrt(1.5 / _DAYS)
    steps = random.normal(0, deviation, (len(real_changes) + 1) * _DAYS)
    averages = np.exp(steps.cumsum()).reshape(-1, _DAYS).mean(axis=1)
    changes = np.diff(np.log(averages))
    return _continued(prices, start, changes - changes.mean() + real_changes.mean())


def _continued(prices: Array, start: int, log_changes: Array) -> Array:
    return np.concatenate([prices[: start + 1], prices[start] * np.exp(log_changes.cumsum())])


@dataclass(frozen=True)
class Procedure:
    """The paper's steps from a path of real prices to its four policies' costs.

    It works out h from the path, fits in sample, and runs the evaluation window at the published k.

    Attributes:
        months: Those of a path, from the start of the history to the evaluation window's end.
        start: The position of the study's first month.
        evaluated: The evaluation window's months.
        holding_weights: Each month's weight in the mean price behind h.
    """

    months: pd.PeriodIndex
    start: int
    evaluated: pd.PeriodIndex
    holding_weights: Array
    model: Autoregression
    weights: RiskWeights
    config: Settings

    @classmethod
    def from_config(cls, config: Settings, windows: Windows, prices: pd.DataFrame) -> Self:
        """Take the config's reading, for paths over the months of the table `prices`."""
        real = by_month(prices, "real")
        is_counted = prices["month"].between(*span_of(windows, config.holding_base)).to_numpy()
        holding_weights = is_counted / is_counted.sum()
        if config.holding_base == "nominal":
            holding_weights *= (prices["nominal"] / prices["real"]).to_numpy()
        return cls(
            real.index,
            real.index.get_loc(windows.study_start),
            window_months(windows, "evaluation"),
            holding_weights,
            plain_model(config.forecast),
            RiskWeights.from_config(config),
            config,
        )

    def outlook(self, path: Array) -> Outlook:
        """Fit a path once, through its last month, and forecast each evaluated month with that."""
        fitted, count = self.model.fit(path[self.start :], self.config.horizon), len(self.evaluated)
        latest = sliding_window_view(path, self.model.lags)[-count:, ::-1]
        means = fitted.projection[:, 0] + latest @ fitted.projection[:, 1:].T
        covariances = np.broadcast_to(fitted.covariance, (count, *fitted.covariance.shape))
        return Outlook(self.evaluated, path[-count:], means, covariances)

    def golabi_indices(self, path: Array, outlook: Outlook, holding_cost: float) -> Array:
        """Return the waiting indices of Golabi's policy, by month and lead."""
        prices, window = pd.Series(path, self.months), self.config.golabi_window
        expected = golabi_outlooks({"evaluation": outlook}, prices, window)["evaluation"]
        critical = critical_prices(
            expected.means, expected.covariances, holding_cost, self.config.golabi_nesting
        )
        return PAPER_RULES["golabi"].indices(outlook.prices[:, None] - critical)

    def results(self, paths: Sequence[Array], demands: Demands) -> pd.DataFrame:
        """Return a row of placebo.csv for each path, without its number."""
        holding_costs = monthly_holding(
            np.array([self.holding_weights @ path for path in paths]), self.config.holding_rate
        )
        outlooks = [self.outlook(path) for path in paths]
        gains = np.array(list(map(planned_gains, outlooks, holding_costs)))
        solved = pivoted_indices(gains, np.array([outlook.covariances[:1] for outlook in outlooks]))
        indices = {
            "no_forward": np.full(solved.shape, np.inf),
            "golabi": np.array(list(map(self.golabi_indices, paths, outlooks, holding_costs))),
            "original": solved,
            "revised": solved,
        }
        # From here on the last two axes are the path and the replicate.
        prices = np.column_stack([outlook.prices for outlook in outlooks])[..., None]
        totals, stocks = {}, []
        for name in POLICIES:
            rule, met = PAPER_RULES[name], paths_for(demands, name)[:, None]
            by_path = np.moveaxis(indices[name], 0, -1)[..., None]
            weight = self.weights.default(rule)
            policy = rule.at_weight(name, by_path, weight, self.weights.mean_demand)
            months = list(run_months(policy, met, met.max()))
            purchases, held = total_costs(months, prices, 1.0)
            totals[name] = purchases + holding_costs[:, None] * held
            if name == "revised":
                # Until some path holds stock, a month has one row for them all.
                stocks = [np.broadcast_to(stock.mean(axis=-1), len(paths)) for _, stock in months]

        mean_demands = paths_for(demands, "revised").mean(axis=1, keepdims=True)
        revised = StockPath(np.array(stocks), mean_demands, prices[..., 0], holding_costs)
        errors = [forecast_errors(each.prices, each.means[:, 0], lead=1) for each in outlooks]
        return pd.DataFrame(
            {
                "cost_ratio": totals["revised"].mean(axis=1) / totals[BASELINE].mean(axis=1) * 100,
                "anova_p": list(map(anova_p, np.stack(list(totals.values()), axis=1))),
                **revised.split(),
                "error_ratio": [error["error_ratio"] for error in errors],
            }
        )


def anova_p(totals: Array) -> float:
    """Return the p-value of the paper's ANOVA, for total costs by policy and replicate.

    As in the run's own test, there is none under fixed demand or with two replicates.
    """
    policies, replicates = totals.shape
    if replicates <= 2 or not varies(totals[0], totals[0].mean()):
        return np.nan
    return float(fdtrc(policies - 1, policies * (replicates - 1), one_way_f(totals)))


def placebo_table(
    prices: pd.DataFrame,
    demands: Demands,
    commodity: str,
    config: Settings,
    make_path: PathMaker = shuffled,
) -> pd.DataFrame:
    """Return the results of `revised` on each `path`, which depends on no other's number."""
    procedure = Procedure.from_config(config, config.commodities[commodity].windows, prices)
    real, numbers = prices["real"].to_numpy(float), range(1, config.placebo.paths + 1)
    replicates = paths_for(demands, "revised").shape[1]
    step, parts = int(np.clip(_MOST_RUNS // replicates, 1, _MOST_PATHS)), []
    for first in range(0, len(numbers), step):
        batch = numbers[first : first + step]
        paths = [make_path(real, procedure.start, config.seed, commodity, path) for path in batch]
        parts.append(procedure.results(paths, demands).assign(path=batch))
    return pd.concat(parts, ignore_index=True)
