"""Run the experiment under other readings of the paper, and rank or judge them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import TYPE_CHECKING, Any, cast

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import stacked
from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.policies import critical_prices
from forwardbuy.model.prices import by_month
from forwardbuy.replication.config.excerpt import ConfigKeys
from forwardbuy.replication.evidence.claims import Departure, judge_claims
from forwardbuy.replication.evidence.seeds import Repetition, measure
from forwardbuy.replication.experiment.fits import window_outlooks
from forwardbuy.replication.experiment.parameters import RiskWeights, holding_cost_of
from forwardbuy.replication.experiment.solutions import solve_windows
from forwardbuy.replication.experiment.window import Experiment, by_window

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import ForecastSection, Windows

# Every combination of these choices, ranked by its distance from the paper's numbers

CHOICES: dict[str, tuple[Any, ...]] = {
    "fit": ("in_sample", "tuning_only", "real_time", "rolling"),
    "method": ("iterated", "direct"),
    "constant": (True, False),
    "covariance": ("full", "diagonal"),
    "holding_base": ("study", "tuning", "evaluation"),
    "golabi_nesting": ("backward", "forward"),
    "aluminium_unit": ("kg", "tonne"),
}
_KILOGRAMS = {"kg": 1, "tonne": 1000}


def run_readings(
    prices: pd.DataFrame,
    commodity: str,
    fit: str,
    *,
    windows: Windows,
    scale: float,
    forecast: ForecastSection,
    horizon: int,
    holding_rate: float,
    repetition: Repetition,
) -> pd.DataFrame:
    """Return the measures of one commodity under one fit and every other choice."""
    real, rows = by_month(prices, "real"), []
    for method, constant, covariance in product(
        CHOICES["method"], CHOICES["constant"], CHOICES["covariance"]
    ):
        model = {"method": method, "constant": constant, "covariance": covariance}
        section = cast("ForecastSection", ConfigKeys(dict(forecast) | model))
        outlooks = window_outlooks(real, windows, fit, section, horizon)
        for base in CHOICES["holding_base"]:
            cost = holding_cost_of(prices, holding_rate, base, windows)
            solved = solve_windows(outlooks, cost, "backward")
            for nesting, unit in product(CHOICES["golabi_nesting"], CHOICES["aluminium_unit"]):
                critical = [
                    critical_prices(outlook.means, outlook.covariances, cost, nesting)
                    for outlook in outlooks.values()
                ]
                # Prices s times larger leave S / s, and change no cost ratio otherwise.
                factor = _KILOGRAMS[unit] * 0.001 / scale if commodity == "aluminium" else 1
                solutions = solved.assign(
                    critical_price=np.concatenate(critical).ravel(),
                    waiting_index=solved["waiting_index"] / factor,
                )
                [costs] = repetition.costs(by_window(solutions, repetition.weights), commodity)
                reading = {"holding_base": base, "golabi_nesting": nesting, "aluminium_unit": unit}
                rows.append(
                    {"commodity": commodity, "fit": fit, **model, **reading, **measure(costs)}
                )
    return pd.DataFrame(rows)


def _error(name: str, ours: pd.Series, paper: float, grid: list[float]) -> pd.Series:
    """Scale a miss so that 1 is large: a factor of e in F, the whole saving, or two grid steps."""
    if name == "anova_f":
        return np.log(ours / paper).abs()
    if name == "ratio_golabi":
        return (ours - paper).abs() / (100 - paper)
    return (
        abs(pd.Series(np.searchsorted(grid, ours), ours.index) - np.searchsorted(grid, paper)) / 2
    )


def rank_readings(readings: pd.DataFrame, claims: pd.DataFrame, grid: list[float]) -> pd.DataFrame:
    """Return one row for each reading, nearest to the published numbers first.

    W and the place of the lowest variance are left out, since they follow the seed.
    """
    compared = [
        "anova_f",
        "ratio_golabi",
        "cheapest_weight",
        "tuned_weight_original",
        "tuned_weight_revised",
    ]
    kept = [*compared, "ratio_revised", "anova_f_tuned", "revised_then_original"]
    wide = pd.concat(
        {
            name: rows.set_index(list(CHOICES))[kept]
            for name, rows in readings.groupby("commodity", sort=False)
        },
        axis=1,
    )
    errors = [
        _error(claim.measure, wide[claim.commodity, claim.measure], float(claim.paper), grid)
        for claim in claims.itertuples()
        if claim.measure in compared and claim.commodity in wide
    ]
    wide.columns = ["_".join(column) for column in wide.columns]
    ranked = wide.assign(distance=sum(errors) / len(errors)).sort_values("distance", kind="stable")
    return ranked.reset_index().assign(rank=range(1, len(ranked) + 1))


# Further readings, one at a time, each judged as the configured one is


def _joined(outlooks: Mapping[str, Outlook]) -> dict[str, Outlook]:
    """Return the two windows as one, called `both`."""
    first, second = outlooks.values()
    arrays = (
        np.concatenate([getattr(first, name), getattr(second, name)])
        for name in ("prices", "means", "covariances")
    )
    return {"both": Outlook(first.months.append(second.months), *arrays)}


def experiments_under(
    reading: str,
    outlooks: Mapping[str, Outlook],
    cost: float,
    nesting: str,
    weights: RiskWeights,
    for_golabi: Mapping[str, Outlook] | None = None,
) -> dict[str, Experiment]:
    """Return both windows' experiments, with any change that the reading makes to the orders."""
    experiments = by_window(solve_windows(outlooks, cost, nesting, for_golabi), weights)
    if reading == "selling_back":  # Figure 3's order, without its floor at zero.
        for window, experiment in experiments.items():
            policies = [replace(p, sells_back=p.policy == "revised") for p in experiment.policies]
            experiments[window] = replace(experiment, policies=policies)
    if reading == "carried_stock":  # One run over both windows, of which the second is costed.
        solved = solve_windows(_joined(outlooks), cost, nesting, _joined(for_golabi or outlooks))
        joined = Experiment.from_solutions(solved, "both", weights)
        experiments["evaluation"] = replace(joined, first_costed=len(outlooks["tuning"].months))
    return experiments


def judge_readings(
    claims: pd.DataFrame, repeats: pd.DataFrame, departures: Sequence[Departure]
) -> pd.DataFrame:
    """Return each claim's verdict under each reading, and its `change` from the configured one."""
    judged = {}
    for reading, rows in repeats.groupby("reading", sort=False):
        tables = dict(tuple(rows.groupby("commodity")))
        first = {name: seeds.iloc[0].to_dict() for name, seeds in tables.items()}
        judged[reading] = judge_claims(claims, first, tables, departures)
    held = judged["configured"]["verdict"] == "replicated"
    for table in judged.values():
        holds = table["verdict"] == "replicated"
        table["change"] = np.select([holds & ~held, held & ~holds], ["gained", "lost"], "")
    return stacked(judged, "reading").drop(columns=["rule", "level", "seeds_below"])
