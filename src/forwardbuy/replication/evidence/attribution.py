"""Every policy's saving as carry and timing, in the evaluation window and in the later years."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forwardbuy.model.arrays import Array, stacked
from forwardbuy.model.names import BASELINE
from forwardbuy.model.pivoting import pivoted_indices
from forwardbuy.model.policies import Allowances
from forwardbuy.replication.evidence.stock_path import StockPath
from forwardbuy.replication.experiment.demand import Demands, paths_for
from forwardbuy.replication.experiment.fits import plain_model
from forwardbuy.replication.experiment.later_years import LATER, LaterYears
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.solutions import golabi_outlooks, solve_windows
from forwardbuy.replication.experiment.window import Experiment

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings

FULL_COVER = "full_cover"
# A two-sided test at 5% finds, four times in five, a saving of 2.8 standard errors.
_DETECTABLE = 2.8 / 1.96


@dataclass(frozen=True)
class Case:
    """The policies at their published k, in one `span` and under one `fit`.

    `forecasts` has the rows of forecasts.csv that the paper's policies acted on.
    """

    span: str
    fit: str
    experiment: Experiment
    demands: Demands
    forecasts: pd.DataFrame

    def path_of(self, policy: Allowances) -> StockPath:
        """Run a policy on its demands."""
        demands, experiment = paths_for(self.demands, policy.policy), self.experiment
        return StockPath.of(policy, demands, experiment.prices, experiment.holding_cost)

    def named(self, name: str) -> Allowances:
        """Return one of the policies."""
        return next(policy for policy in self.experiment.policies if policy.policy == name)


def _published(config: Settings) -> RiskWeights:
    return replace(RiskWeights.from_config(config), grid=())


def evaluation_case(
    fit: str,
    solutions: pd.DataFrame,
    forecasts: pd.DataFrame,
    extra: pd.DataFrame | None,
    demands: Demands,
    config: Settings,
) -> Case:
    """Return the evaluation window under one fit, on the run's demands."""
    experiment = Experiment.from_solutions(solutions, "evaluation", _published(config), extra)
    evaluated = forecasts[forecasts["window"] == "evaluation"]
    return Case("evaluation", fit, experiment, demands, evaluated)


def later_cases(
    later: LaterYears, extra: pd.DataFrame | None, holding_cost: float, config: Settings
) -> list[Case]:
    """Return the later years in real time and at a fixed demand, if there are any."""
    outlook = later.outlook(plain_model(config.forecast), config.horizon)
    if outlook is None:
        return []
    outlooks, weights = {LATER: outlook}, _published(config)
    for_golabi = golabi_outlooks(outlooks, later.prices, config.golabi_window)
    solutions = solve_windows(
        outlooks, holding_cost, config.golabi_nesting, for_golabi, pivoted_indices
    )
    extra = None if extra is None else extra.assign(window=LATER)
    experiment = Experiment.from_solutions(solutions, LATER, weights, extra)
    demands = np.full((len(later.months), 1), weights.mean_demand)
    return [Case(LATER, "real_time", experiment, demands, outlook.forecast_table())]


def _by_case(cases: Iterable[Case], table_of: Callable[[Case], pd.DataFrame]) -> pd.DataFrame:
    return stacked({(case.span, case.fit): table_of(case) for case in cases}, "span", "fit")


def attribution_tables(cases: Sequence[Case]) -> dict[str, pd.DataFrame]:
    """Return `attribution`, `build_up` and `accuracy`."""
    return {
        "attribution": _by_case(cases, _attribution),
        "build_up": _by_case(cases, _build_up),
        "accuracy": _by_case(cases, _accuracy),
    }


def _attribution(case: Case) -> pd.DataFrame:
    """Return a row for each policy, and for always holding the whole horizon."""
    policies = case.experiment.policies
    paths = [(policy, case.path_of(policy)) for policy in policies]
    # With no allowance, all of each coming month's demand is bought. It meets the baseline's.
    full_cover = replace(case.named(BASELINE), amounts=np.zeros_like(policies[0].amounts))
    original = case.path_of(case.named("original"))

    rows = []
    for policy, path in [*paths, (full_cover, case.path_of(full_cover))]:
        if policy is full_cover:
            name = FULL_COVER
        elif policy.policy == FULL_COVER:
            name = f"{FULL_COVER} (own)"  # No policy can have this name.
        else:
            name = policy.policy
        rows.append(
            {
                "policy": name,
                "risk_weight": float(policy.risk_weight),
                **_estimates(path, original, has_hindsight=case.fit == "in_sample"),
                "months_of_stock": float(path.mean_stock / path.demands.mean()),
                "first": case.experiment.months[0],
                "last": case.experiment.months[-1],
            }
        )
    return pd.DataFrame(rows)


def _estimates(path: StockPath, original: StockPath, has_hindsight: bool) -> dict[str, float]:
    """Return a policy's saving, its split and its lead over `original`, with their intervals."""
    carry, timing = (float(part) for part in path.split().values())
    monthly_lead = path.monthly_saving - original.monthly_saving
    saving, lead = carry + timing, float(monthly_lead.sum())
    margins = [path.saving_margin(), path.timing_margin(), path.margin_of(monthly_lead)]
    saving_margin, timing_margin, lead_margin = [np.nan] * 3 if has_hindsight else margins
    return {
        "saving": saving,
        "low": saving - saving_margin,
        "high": saving + saving_margin,
        "carry": carry,
        "timing": timing,
        "timing_low": timing - timing_margin,
        "timing_high": timing + timing_margin,
        "detectable": _DETECTABLE * saving_margin,
        "over_original": lead,
        "over_original_low": lead - lead_margin,
        "over_original_high": lead + lead_margin,
    }


def _build_up(case: Case) -> pd.DataFrame:
    """Return the carry and timing of `revised` up to each month."""
    path = case.path_of(case.named("revised"))
    return pd.DataFrame(
        {
            "month": case.experiment.months,
            "price": path.prices,
            "months_of_stock": path.stocks / path.demands.mean(),
            "carry": path.monthly_carry.cumsum() + 0.0,  # Never -0.
            "timing": path.monthly_timing.cumsum() + 0.0,
            "is_in_largest_fall": in_largest_fall(path.prices),
        }
    )


def in_largest_fall(prices: Array) -> NDArray[np.bool_]:
    """Mark the months of the largest fall in price, from after its peak through its trough.

    >>> in_largest_fall(np.array([5.0, 4, 9, 7, 8, 3, 6])).astype(int).tolist()
    [0, 0, 0, 1, 1, 1, 0]
    """
    trough = int((np.maximum.accumulate(prices) - prices).argmax())
    peak = int(prices[: trough + 1].argmax())
    months = np.arange(len(prices))
    return np.asarray((peak < months) & (months <= trough))


def _accuracy(case: Case) -> pd.DataFrame:
    """Return the forecast's error at each lead that the span is long enough to score."""
    means = case.forecasts.pivot(index="month", columns="lead", values="mean")
    prices = case.experiment.prices
    rows = [
        {"lead": lead, **forecast_errors(prices, means[lead].to_numpy(float), lead)}
        for lead in means.columns
        if lead < len(prices)
    ]
    return pd.DataFrame(rows)


def forecast_errors(prices: Array, means: Array, lead: int) -> dict[str, float]:
    """Return the root mean squared error of forecasts `lead` months ahead, and of "no change"."""
    outcomes = prices[lead:]
    error = float(np.sqrt(np.mean((outcomes - means[:-lead]) ** 2)))
    no_change_error = float(np.sqrt(np.mean((outcomes - prices[:-lead]) ** 2)))
    return {
        "error": error,
        "no_change_error": no_change_error,
        "error_ratio": error / no_change_error if no_change_error else np.nan,
    }
