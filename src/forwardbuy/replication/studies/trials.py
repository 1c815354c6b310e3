"""Every policy in real time on one series, under the studies' common terms."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import Array
from forwardbuy.model.catalogue import Policy, as_configured, revised, with_built_in
from forwardbuy.model.forecasts import Forecast, Outlook
from forwardbuy.model.names import BASELINE, FORESIGHT
from forwardbuy.model.policies import Allowances, Rule, foreseen_prices, simulate
from forwardbuy.model.prices import by_month, monthly_holding
from forwardbuy.model.programs import allowances, waiting_gains
from forwardbuy.replication.evidence.stock_path import StockPath, stock_gains
from forwardbuy.replication.experiment.fits import configured_model
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.solutions import at_each_weight

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings

LEVEL, DEMAND = 46.0, 100.0  # WTI's price and the paper's demand, so that its k keep their meaning
_WARM_UP, _SHORTEST_SPAN = 60, 36


def series_of(
    table: pd.DataFrame, *groups: str, column: str = "real"
) -> dict[tuple[str, str], pd.Series]:
    """Return the prices of some groups, by group and name."""
    parts = table[table["group"].isin(groups)].groupby(["group", "series"])
    return {(group, name): by_month(rows, column).rename(name) for (group, name), rows in parts}


def months_within(prices: pd.Series, first: str, last: str | None) -> pd.PeriodIndex:
    """Return a span's months that have five years of history, if they make three years."""
    months = prices.iloc[_WARM_UP:][first:last].index
    return months if len(months) >= _SHORTEST_SPAN else months[:0]


def level_factor(prices: pd.Series, first: pd.Period) -> float:
    """Return what scales a series so that its mean through `first` is `LEVEL`."""
    return float(LEVEL / prices[:first].mean())


def risk_neutral(rule: Rule, prices: Array, forecast: Forecast, cost: float) -> Allowances:
    """Return a decision rule at k = 0, for forecasts by month, perhaps by path, and by lead."""
    waiting = rule.waiting_prices(prices, forecast, np.asarray(cost))
    indices = rule.indices(waiting_gains(prices, waiting, cost))
    return Allowances(rule.name, allowances(indices, 0.0), earmarks=rule.earmarks)


def foresight(prices: Array, horizon: int, cost: float) -> Allowances:
    """Return the allowances of a buyer who knows the coming prices."""
    known = Forecast(foreseen_prices(prices, cost, horizon), np.zeros(0))
    return replace(risk_neutral(revised.full_rule, prices, known, cost), policy=FORESIGHT)


def monthly_savings(policy: Allowances, prices: Array, cost: float) -> Array:
    """Return each month's saving against buying as needed: the stock's gain, less its holding.

    `prices` is by month, or by month and path; the policy's leads are then its last axis.
    """
    paths = prices.reshape(len(prices), -1)
    if policy.amounts.ndim == 3:
        policy = replace(policy, amounts=policy.amounts.transpose(0, 2, 1))
    stocks = simulate(policy, np.full(paths.shape, DEMAND)).stocks
    return stock_gains(stocks, paths, cost).reshape(prices.shape)


@dataclass(frozen=True)
class Trial:
    """The policies, each at its default k, and the horizon and h that they run with."""

    policies: list[Policy]
    weights: RiskWeights
    horizon: int
    holding_cost: float

    @classmethod
    def from_config(cls, config: Settings, extra: Sequence[Policy] = ()) -> Self:
        """Take the built-in policies and the `extra` ones, under the config's reading."""
        model = configured_model(config.forecast)
        policies = [
            as_configured(policy, model, config.golabi_nesting, config.golabi_window)
            for policy in with_built_in(*extra)
        ]
        return cls(
            policies,
            RiskWeights((), dict(config.published_risk_weights), DEMAND),
            config.horizon,
            monthly_holding(LEVEL, config.holding_rate),
        )

    def outlooks(
        self, prices: pd.Series, months: pd.PeriodIndex, past: pd.Series | None = None
    ) -> dict[str, Outlook]:
        """Return each policy's outlook. `past`, if given, stands for the months before each."""
        shared: dict[int, Outlook] = {}
        for policy in self.policies:
            if id(policy.forecaster) not in shared:
                shared[id(policy.forecaster)] = policy.outlook(prices, months, self.horizon, past)
        return {policy.name: shared[id(policy.forecaster)] for policy in self.policies}

    def stock_paths(
        self, outlooks: dict[str, Outlook], dealt: pd.Series, factor: float
    ) -> dict[str, StockPath]:
        """Run each policy that buys ahead, and perfect foresight; `factor` scales prices."""
        cost, policies = self.holding_cost, []
        for policy in self.policies:
            rule = policy.full_rule
            waiting = policy.waiting_outlook(outlooks[policy.name], cost / factor).scaled(factor)
            gains = waiting_gains(waiting.prices, waiting.means, cost)
            risks = waiting.covariances if self.weights.default(rule) > 0 else None
            policies += at_each_weight(policy.name, rule, rule.indices(gains, risks), self.weights)
        prices, demands = dealt.to_numpy() * factor, np.full((len(dealt), 1), DEMAND)
        return {
            policy.policy: StockPath.of(policy, demands, prices, cost)
            for policy in [*policies, foresight(prices, self.horizon, cost)]
            if policy.policy != BASELINE
        }

    def savings(
        self, outlooks: dict[str, Outlook], dealt: pd.Series, factor: float
    ) -> pd.DataFrame:
        """Return the monthly `bill` as needed and each policy's saving, in scaled money."""
        savings = {
            name: stock_gains(path.stocks, path.prices, path.holding_cost)
            for name, path in self.stock_paths(outlooks, dealt, factor).items()
        }
        bills = DEMAND * (dealt.to_numpy() * factor)
        return pd.DataFrame({"month": dealt.index.astype(str), "bill": bills, **savings})


def compared_policies(
    trial: Trial, prices: Array, forecast: Forecast, cost: float
) -> list[Allowances]:
    """Return three policies at k = 0, for a study's own forecasts by month, path and lead.

    `original` is left out, since at k = 0 it equals `revised`.
    """
    return [
        risk_neutral(policy.full_rule, prices, forecast, cost)
        for policy in trial.policies
        if policy.name in ("golabi", "revised", "recommended")
    ]
