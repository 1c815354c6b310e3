"""From forecasts to the table `solutions`, and from that table to each policy's allowances.

The default run computes Figure 3 in three steps. `solve_windows` stores the waiting indices S_ij,
`paper_allowances` turns them into S_ij / λ at each k, and `model.policies.run_months` orders from
those. Nothing else about prices reaches a simulation but p_i and h, which the table holds too.
"""

from collections.abc import Callable, Iterable, Mapping
from itertools import product

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import Array, stacked
from forwardbuy.model.catalogue import Policy, rule_named
from forwardbuy.model.forecasts import Outlook, RecentPrices, real_time_outlook
from forwardbuy.model.policies import PAPER_RULES, Allowances, Rule, critical_prices
from forwardbuy.model.programs import planned_gains, waiting_indices
from forwardbuy.replication.experiment.parameters import RiskWeights

# The paper's four policies


def solve_windows(
    outlooks: Mapping[str, Outlook],
    holding_cost: float,
    nesting: str,
    for_golabi: Mapping[str, Outlook] | None = None,
    solver: Callable[[Array, Array], Array] = waiting_indices,
) -> pd.DataFrame:
    """Return p_i, h, S_ij and Golabi's A_i by window, month and lead.

    `original` and `revised` share S_ij. Golabi's policy takes the outlooks `for_golabi`, if given.
    The `solver` finds S_ij from the gains and Σ, by default with CVXOPT.
    """
    solved = {}
    for window, outlook in outlooks.items():
        expected = outlook if for_golabi is None else for_golabi[window]
        solved[window] = outlook.lead_table(
            price=np.repeat(outlook.prices, outlook.horizon),
            holding_cost=np.full(outlook.means.shape, holding_cost),
            waiting_index=solver(planned_gains(outlook, holding_cost), outlook.covariances),
            critical_price=critical_prices(
                expected.means, expected.covariances, holding_cost, nesting
            ),
        )
    return stacked(solved, "window")


def paper_allowances(rows: pd.DataFrame, weights: RiskWeights) -> list[Allowances]:
    """Return the paper's policies at each k, from one window of `solve_windows`."""
    solved = _by_lead(rows, "waiting_index")
    above_critical = _by_lead(rows, "price") - _by_lead(rows, "critical_price")
    indices = {
        "no_forward": np.full(solved.shape, np.inf),
        "golabi": PAPER_RULES["golabi"].indices(above_critical),
        "original": solved,
        "revised": solved,
    }
    return [
        allowance
        for name, rule in PAPER_RULES.items()
        for allowance in at_each_weight(name, rule, indices[name], weights)
    ]


def at_each_weight(
    policy: str, rule: Rule, indices: Array, weights: RiskWeights
) -> list[Allowances]:
    """Return a policy's allowances at each k that is run for it."""
    return [rule.at_weight(policy, indices, k, weights.mean_demand) for k in weights.to_run(rule)]


def _by_lead(rows: pd.DataFrame, column: str) -> Array:
    return np.asarray(rows.pivot(index="month", columns="lead", values=column), float)


def golabi_outlooks(
    outlooks: Mapping[str, Outlook], prices: pd.Series, golabi_window: int | None
) -> Mapping[str, Outlook]:
    """Return what Golabi's policy expects in each window: the forecast, or the recent `prices`."""
    if golabi_window is None:
        return outlooks
    forecaster = RecentPrices(golabi_window)
    return {
        window: real_time_outlook(prices, outlook.months, forecaster, outlook.horizon)
        for window, outlook in outlooks.items()
    }


# The config's `extra_policies`


def solve_policy(policy: Policy, outlook: Outlook, holding_cost: float) -> pd.DataFrame:
    """Return a policy's waiting prices and waiting indices, by month and lead."""
    rule, waiting = policy.full_rule, policy.waiting_outlook(outlook, holding_cost)
    return outlook.lead_table(
        rule=np.full(waiting.means.shape, rule.name),
        price=np.repeat(outlook.prices, outlook.horizon),
        holding_cost=np.full(waiting.means.shape, holding_cost),
        waiting_price=waiting.means,
        waiting_index=rule.indices(planned_gains(waiting, holding_cost), outlook.covariances),
    )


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


def extra_allowances(rows: pd.DataFrame, weights: RiskWeights) -> list[Allowances]:
    """Return further policies from one window of their `solve_policy`, without their code."""
    return [
        allowance
        for (name, rule), policy_rows in rows.groupby(["policy", "rule"], sort=False)
        for allowance in at_each_weight(
            name, rule_named(rule), _by_lead(policy_rows, "waiting_index"), weights
        )
    ]


def rules_of(extra: pd.DataFrame | None) -> dict[str, Rule]:
    """Return the decision rules of the paper's policies, and of those in `policy_tables`."""
    named = {} if extra is None else dict(zip(extra["policy"], extra["rule"], strict=True))
    return PAPER_RULES | {name: rule_named(rule) for name, rule in named.items()}
