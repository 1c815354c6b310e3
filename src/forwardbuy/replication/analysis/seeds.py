"""The whole experiment again under other seeds, to see what depends on the draws."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np
import pandas as pd

from forwardbuy.replication.analysis.measures import CostGrid, measure
from forwardbuy.replication.analysis.summary import POLICIES
from forwardbuy.replication.experiment.demand import DemandDraws
from forwardbuy.replication.experiment.weights import RiskWeights
from forwardbuy.replication.experiment.window import Experiment

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Demand, Settings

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

    def costs(self, experiments: Mapping[str, Experiment], commodity: str) -> Iterator[CostGrid]:
        """Yield what the workflow would find under each seed, cross-validation included."""
        keys = [(policy.policy, policy.risk_weight) for policy in experiments["tuning"].policies]
        step = max(_BATCH // self.replicates, 1)
        for start in range(0, len(self.seeds), step):
            batch, costs = self.seeds[start : start + step], {}
            for window, experiment in experiments.items():
                shape = f"{commodity}/{window}", len(experiment.months), self.demand, self.draws
                drawn = [
                    DemandDraws(seed, *shape).of_each(POLICIES, range(self.replicates))
                    for seed in batch
                ]
                demands = {
                    name: np.hstack([by_policy[name] for by_policy in drawn]) for name in drawn[0]
                }
                costs[window] = np.split(experiment.cost_array(demands), len(batch), axis=2)
            for tuning, (purchase, holding) in zip(*costs.values(), strict=True):
                means = tuning.sum(axis=0).mean(axis=1)
                yield CostGrid(keys, purchase, holding, means, self.weights, self.tie_break)

    def measures(self, experiments: Mapping[str, Experiment], commodity: str) -> pd.DataFrame:
        """Return one row of measures for each seed."""
        measured = map(measure, self.costs(experiments, commodity))
        return pd.DataFrame(measured, pd.Index(self.seeds, name="seed")).reset_index()
