"""The paper's procedure on prices that cannot be forecast: the real changes, in a random order.

Arrays of prices are indexed by month, then by path. docs/model.md says what a shuffle shows.
"""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import fdtrc

from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Autoregression, Outlook
from forwardbuy.model.pivoting import pivoted_indices
from forwardbuy.model.policies import PAPER_RULES, critical_prices, run_months, total_costs
from forwardbuy.model.prices import by_month, monthly_holding
from forwardbuy.model.programs import planned_gains
from forwardbuy.replication.analysis.summary import varies
from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.evidence.seeds import one_way_f
from forwardbuy.replication.experiment.demand import Demands, paths_for
from forwardbuy.replication.experiment.fits import plain_model, window_months
from forwardbuy.replication.experiment.parameters import RiskWeights, span_of
from forwardbuy.replication.experiment.solutions import golabi_outlooks

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings, Windows

# Paths that are run together: enough to hide the monthly loop, few enough for the cache.
_MOST_PATHS = 50
_MOST_RUNS = 7500  # paths times replicates


def shuffled(prices: Array, start: int, seed: int, commodity: str, path: int) -> Array:
    """Return the prices with their monthly log changes after position `start` in a random order.

    The path keeps the prices up to `start`, and ends at the same last price. It depends only on
    the seed, the commodity and its own number.
    """
    random = np.random.default_rng([seed, zlib.crc32(f"{commodity}/placebo".encode()), path])
    changes = random.permutation(np.diff(np.log(prices[start:])))
    return np.concatenate([prices[: start + 1], prices[start] * np.exp(changes.cumsum())])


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

    def total_costs(self, paths: Sequence[Array], demands: Demands) -> Array:
        """Return total costs by path, policy (in the paper's order) and replicate."""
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
        totals = []
        for name in POLICIES:
            rule, met = PAPER_RULES[name], paths_for(demands, name)[:, None]
            by_path = np.moveaxis(indices[name], 0, -1)[..., None]
            weight = self.weights.default(rule)
            policy = rule.at_weight(name, by_path, weight, self.weights.mean_demand)
            purchases, held = total_costs(run_months(policy, met, met.max()), prices, 1.0)
            totals.append(purchases + holding_costs[:, None] * held)
        return np.stack(totals, axis=1)


def anova_p(totals: Array) -> float:
    """Return the p-value of the paper's ANOVA, for total costs by policy and replicate.

    As in the run's own test, there is none under fixed demand or with two replicates.
    """
    policies, replicates = totals.shape
    if replicates <= 2 or not varies(totals[0], totals[0].mean()):
        return np.nan
    return float(fdtrc(policies - 1, policies * (replicates - 1), one_way_f(totals)))


def placebo_table(
    prices: pd.DataFrame, demands: Demands, commodity: str, config: Settings
) -> pd.DataFrame:
    """Return the `cost_ratio` of `revised` and the `anova_p` on each shuffled `path`."""
    procedure = Procedure.from_config(config, config.commodities[commodity].windows, prices)
    real, numbers = prices["real"].to_numpy(float), range(1, config.placebo.paths + 1)
    replicates = paths_for(demands, "revised").shape[1]
    step, rows = int(np.clip(_MOST_RUNS // replicates, 1, _MOST_PATHS)), []
    for first in range(0, len(numbers), step):
        batch = numbers[first : first + step]
        paths = [shuffled(real, procedure.start, config.seed, commodity, path) for path in batch]
        for path, totals in zip(batch, procedure.total_costs(paths, demands), strict=True):
            means = dict(zip(POLICIES, totals.mean(axis=1), strict=True))
            rows.append((path, means["revised"] / means["no_forward"] * 100, anova_p(totals)))
    return pd.DataFrame(rows, columns=["path", "cost_ratio", "anova_p"])
