"""What the paper reports of one experiment, measured on ours under many seeds."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import TYPE_CHECKING, Self

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import Array
from forwardbuy.replication.analysis.summary import lowest_weight, varies
from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.evidence.normality import shapiro_w
from forwardbuy.replication.experiment.demand import DemandDraws
from forwardbuy.replication.experiment.parameters import WINDOWS, RiskWeights
from forwardbuy.replication.experiment.window import Experiment

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Demand, Settings


# The measures of one experiment


@dataclass(frozen=True)
class CostGrid:
    """One experiment's costs, with a row for each policy and k and a column for each replicate.

    `tuning_total` is each row's mean cost in the tuning window.
    """

    keys: Sequence[tuple[str, float]]
    purchase: Array
    holding: Array
    tuning_total: Array
    design: RiskWeights
    tie_break: str

    @classmethod
    def from_tables(
        cls, costs: pd.DataFrame, tuning: pd.DataFrame, design: RiskWeights, tie_break: str
    ) -> Self:
        """Take the evaluation window's costs, and the tuning window's summary."""
        keys = ["policy", "risk_weight"]
        wide = costs.pivot(index=keys, columns="replicate")
        means = wide.index.to_frame(index=False).merge(tuning, "left", keys)["total_cost"]
        purchase, holding = (wide[f"{kind}_cost"].to_numpy() for kind in ("purchase", "holding"))
        return cls(list(wide.index), purchase, holding, means.to_numpy(), design, tie_break)

    def on_grid(self, policy: str) -> list[int]:
        """Return a policy's rows at each k of the grid."""
        return [self.keys.index((policy, weight)) for weight in self.design.grid]

    def lowest(self, values: Array, policy: str, tie_break: str = "smallest") -> float:
        """Return the k of the grid at which a policy's value is lowest."""
        return lowest_weight(np.array(self.design.grid), values[self.on_grid(policy)], tie_break)

    def paper_rows(self, weights: Mapping[str, float]) -> list[int]:
        """Return the rows of the paper's policies, in its order, at these k."""
        names = [name for name, _ in self.keys]
        return [
            self.keys.index((name, weights[name])) if name in weights else names.index(name)
            for name in POLICIES
        ]


def _yes(statement: bool | np.bool_) -> str:
    return "yes" if statement else "no"


def measure(costs: CostGrid) -> dict[str, float | str]:
    """Return every measure: at the published weights, unless its name ends in `_tuned`."""
    total = costs.purchase + costs.holding
    mean, variance = total.mean(axis=1), total.var(axis=1, ddof=1)
    tuned = {
        name: costs.lowest(costs.tuning_total, name, costs.tie_break)
        for name in costs.design.published
    }
    four, grid = costs.paper_rows(costs.design.published), costs.on_grid("revised")
    *others, revised = four
    original = others[-1]
    dearer = np.array(costs.design.grid)[mean[grid] >= mean[others].min()]
    shares = costs.purchase[grid].mean(axis=1) / mean[grid]

    def ranks_as_published(rows: list[int]) -> str:
        return _yes(mean[rows[3]] < mean[rows[2]] < mean[rows[:2]].min())

    def both_pay_less(rows: list[int]) -> str:
        _, golabi, *risk_averse = costs.purchase[rows].mean(axis=1)
        return _yes(max(risk_averse) < golabi)

    measures: dict[str, float | str] = {
        "cost_order": " > ".join(POLICIES[place] for place in np.argsort(-mean[four], stable=True)),
        "revised_then_original": ranks_as_published(four),
        "revised_then_original_tuned": ranks_as_published(costs.paper_rows(tuned)),
        **{f"tuned_weight_{name}": weight for name, weight in tuned.items()},
        **{f"ratio_{costs.keys[row][0]}": 100 * mean[row] / mean[four[0]] for row in four[1:]},
        "revised_holds_more": _yes(costs.holding[revised].sum() > costs.holding[original].sum()),
        "revised_pays_less": _yes(costs.purchase[revised].sum() < costs.purchase[original].sum()),
        "both_pay_less_tuned": both_pay_less(costs.paper_rows(tuned)),
        "cheapest_weight": costs.lowest(mean, "revised"),
        "weights_not_cheapest": " ".join(f"{weight:g}" for weight in dearer) or "none",
        "purchase_share_falls": _yes((np.diff(shares) <= 1e-12).all() and shares[-1] < shares[0]),
    }
    normality = cache(lambda: shapiro_w(total[four]))

    def normality_at(place: int) -> float:
        return float(normality()[place])

    spread: dict[str, Callable[[], float | str]] = {
        **{f"w_{costs.keys[r][0]}": partial(normality_at, p) for p, r in enumerate(four)},
        "anova_f": lambda: one_way_f(total[four]),
        "anova_f_tuned": lambda: one_way_f(total[costs.paper_rows(tuned)]),
        "least_variance": lambda: _yes(variance[revised] < variance[others].min()),
        "least_variance_everywhere": lambda: _yes(variance[grid].max() < variance[others].min()),
        "least_variance_weight": lambda: costs.lowest(variance, "revised"),
        "least_variation_weight": lambda: costs.lowest(np.sqrt(variance) / mean, "revised"),
    }
    # With fixed demand, or a handful of replicates, there is no spread to speak of.
    has_spread = total.shape[1] > 3 and varies(total[0], mean[0])
    return measures | {name: value() if has_spread else np.nan for name, value in spread.items()}


def one_way_f(totals: Array) -> float:
    """Return the one-way F of groups of equal size."""
    return float(
        totals.shape[1] * totals.mean(axis=1).var(ddof=1) / totals.var(axis=1, ddof=1).mean()
    )


# The experiment under many seeds

_BATCH = 7500  # replicates simulated together: enough to hide the loop, few enough for the cache


@dataclass(frozen=True)
class Repetition:
    """The seeds, and how the experiment is run under each."""

    seeds: range
    replicates: int
    demand: Demand
    draws: str
    weights: RiskWeights
    tie_break: str

    @classmethod
    def from_config(cls, config: Settings) -> Self:
        """Take the config's `repeats`, demand and weights."""
        seeds = range(config.seed, config.seed + config.repeats.seeds)
        demands = config.repeats.replicates, config.demand, config.demand_draws
        return cls(seeds, *demands, RiskWeights.from_config(config), config.tie_break)

    def batches(self) -> Iterator[range]:
        """Yield the seeds in runs that are simulated together."""
        step = max(_BATCH // self.replicates, 1)
        for start in range(0, len(self.seeds), step):
            yield self.seeds[start : start + step]

    def cost_arrays(self, experiment: Experiment, stream: str, seeds: range) -> list[Array]:
        """Return the experiment's `cost_array` under each seed, on a named stream of demands."""
        drawn = []
        for seed in seeds:
            draws = DemandDraws(seed, stream, len(experiment.months), self.demand, self.draws)
            drawn.append(draws.of_each(POLICIES, range(self.replicates)))
        demands = {name: np.hstack([by_policy[name] for by_policy in drawn]) for name in drawn[0]}
        return np.split(experiment.cost_array(demands), len(seeds), axis=2)

    def costs(self, experiments: Mapping[str, Experiment], commodity: str) -> Iterator[CostGrid]:
        """Yield what the workflow would find under each seed, cross-validation included."""
        keys = [(policy.policy, policy.risk_weight) for policy in experiments["tuning"].policies]
        for seeds in self.batches():
            by_window = [
                self.cost_arrays(experiments[window], f"{commodity}/{window}", seeds)
                for window in WINDOWS
            ]
            for tuning, (purchase, holding) in zip(*by_window, strict=True):
                means = tuning.sum(axis=0).mean(axis=1)
                yield CostGrid(keys, purchase, holding, means, self.weights, self.tie_break)

    def measures(self, experiments: Mapping[str, Experiment], commodity: str) -> pd.DataFrame:
        """Return one row of measures for each seed."""
        measured = map(measure, self.costs(experiments, commodity))
        return pd.DataFrame(measured, pd.Index(self.seeds, name="seed")).reset_index()
