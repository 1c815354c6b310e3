"""Tables of all that the policies need to know of prices, and their allowances read back."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import Array, stacked
from forwardbuy.model.catalogue import PAPER_RULES, rule_named
from forwardbuy.model.forecasts import Forecast, Outlook, RecentPrices, real_time_outlook
from forwardbuy.model.policies import Allowances, Rule, critical_prices
from forwardbuy.model.programs import waiting_gains
from forwardbuy.replication.experiment.parameters import RiskWeights

if TYPE_CHECKING:
    from forwardbuy.model.catalogue import Policy


def solve_policy(policy: Policy, outlook: Outlook, holding_cost: float) -> pd.DataFrame:
    """Return a policy's waiting prices and waiting indices, by month and lead."""
    waiting = policy.waiting_outlook(outlook, holding_cost).means
    return _solved(policy.full_rule, waiting, outlook, holding_cost)


def _solved(rule: Rule, waiting: Array, outlook: Outlook, holding_cost: float) -> pd.DataFrame:
    gains = np.where(
        outlook.is_planned, waiting_gains(outlook.prices, waiting, holding_cost), np.nan
    )
    return outlook.lead_table(
        rule=np.full(waiting.shape, rule.name),
        price=np.repeat(outlook.prices, outlook.horizon),
        holding_cost=np.full(waiting.shape, holding_cost),
        waiting_price=waiting,
        waiting_index=rule.indices(gains, outlook.covariances),
    )


def golabi_outlooks(
    outlooks: Mapping[str, Outlook], prices: pd.Series, golabi_window: int | None
) -> Mapping[str, Outlook]:
    """Return what Golabi's rule expects in each window: the forecast, or the recent `prices`."""
    if golabi_window is None:
        return outlooks
    forecaster = RecentPrices(golabi_window)
    return {
        window: real_time_outlook(prices, outlook.months, forecaster, outlook.horizon)
        for window, outlook in outlooks.items()
    }


def solve_windows(
    outlooks: Mapping[str, Outlook],
    holding_cost: float,
    nesting: str,
    for_golabi: Mapping[str, Outlook] | None = None,
) -> pd.DataFrame:
    """Return the one table that serves the paper's four policies.

    Golabi's rule takes the outlooks `for_golabi`, if they are given.
    """
    solved, revised = {}, PAPER_RULES["revised"]
    for window, outlook in outlooks.items():
        expected = outlook if for_golabi is None else for_golabi[window]
        critical = critical_prices(expected.means, expected.covariances, holding_cost, nesting)
        forecast = Forecast(outlook.means, outlook.covariances)
        costs = np.full(outlook.prices.shape, holding_cost)
        waiting = revised.waiting_prices(outlook.prices, forecast, costs)
        table = _solved(revised, waiting, outlook, holding_cost)
        table = table.drop(columns=["rule", "waiting_price"])
        solved[window] = table.assign(critical_price=critical.ravel())
    return stacked(solved, "window")


def _by_lead(rows: pd.DataFrame, column: str) -> Array:
    return np.asarray(rows.pivot(index="month", columns="lead", values=column), float)


def paper_allowances(rows: pd.DataFrame, weights: RiskWeights) -> list[Allowances]:
    """Return the paper's policies from one window of `solve_windows`."""
    indices = _by_lead(rows, "waiting_index")
    without_program = {
        "no_forward": np.full(indices.shape, np.inf),
        "golabi": PAPER_RULES["golabi"].indices(
            _by_lead(rows, "price") - _by_lead(rows, "critical_price")
        ),
    }
    return [
        allowance
        for name, rule in PAPER_RULES.items()
        for allowance in weights.allowances(name, rule, without_program.get(name, indices))
    ]


def extra_allowances(rows: pd.DataFrame, weights: RiskWeights) -> list[Allowances]:
    """Return further policies from one window of their `solve_policy`, without their code."""
    return [
        allowance
        for (name, rule), policy_rows in rows.groupby(["policy", "rule"], sort=False)
        for allowance in weights.allowances(
            name, rule_named(rule), _by_lead(policy_rows, "waiting_index")
        )
    ]


def rules_of(extra: pd.DataFrame | None) -> dict[str, Rule]:
    """Return the rules of the paper's policies, and of those in a table of `policy_tables`."""
    named = {} if extra is None else dict(zip(extra["policy"], extra["rule"], strict=True))
    return PAPER_RULES | {name: rule_named(rule) for name, rule in named.items()}


def policy_tables(
    policies: Iterable[Policy],
    prices: pd.Series,
    windows: Mapping[str, pd.PeriodIndex],
    horizon: int,
    holding_cost: float,
) -> dict[str, pd.DataFrame]:
    """Return the `forecasts`, `covariances` and `solutions` of policies that see only the past."""
    forecasts, covariances, solutions = {}, {}, {}
    for policy, (window, months) in product(policies, windows.items()):
        key, outlook = (policy.name, window), policy.outlook(prices, months, horizon)
        forecasts[key], covariances[key] = outlook.forecast_table(), outlook.covariance_table()
        solutions[key] = solve_policy(policy, outlook, holding_cost)
    tables = {"forecasts": forecasts, "covariances": covariances, "solutions": solutions}
    return {name: stacked(parts, "policy", "window") for name, parts in tables.items()}
