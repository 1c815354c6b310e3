"""The whole experiment again under other seeds, to see what depends on the draws."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forwardbuy.analysis.measures import CostGrid, measure
from forwardbuy.policy.weights import RiskWeights
from forwardbuy.settings import WINDOWS, Demand, Settings
from forwardbuy.simulation.demand import draw_demands
from forwardbuy.simulation.experiment import Experiment

_BATCH = 4500  # replicates simulated together: enough to hide the loop, few enough for the cache


@dataclass(frozen=True)
class Repetition:
    """How the experiment is run under each seed."""

    replicates: int
    demand: Demand
    weights: RiskWeights
    tie_break: str

    @classmethod
    def from_config(cls, config: Settings) -> Self:
        """Take the config's `repeats`, demand and weights."""
        weights = RiskWeights.from_config(config)
        return cls(config.repeats.replicates, config.demand, weights, config.tie_break)

    def costs(
        self, solutions: pd.DataFrame, commodity: str, seeds: Sequence[int]
    ) -> Iterator[CostGrid]:
        """Yield what the workflow would find under each seed, cross-validation included."""
        experiments = {w: Experiment.from_solutions(solutions, w, self.weights) for w in WINDOWS}
        keys = [(found.policy, found.risk_weight) for found in experiments["tuning"].policies]
        step = max(_BATCH // self.replicates, 1)
        for start in range(0, len(seeds), step):
            batch, costs = seeds[start : start + step], {}
            for window, experiment in experiments.items():
                shape = f"{commodity}/{window}", len(experiment.months), range(self.replicates)
                demands = np.hstack([draw_demands(seed, *shape, self.demand) for seed in batch])
                costs[window] = np.split(experiment.cost_array(demands), len(batch), axis=2)
            for tuning, (purchase, holding) in zip(*costs.values(), strict=True):
                means = tuning.sum(axis=0).mean(axis=1)
                yield CostGrid(keys, purchase, holding, means, self.weights, self.tie_break)

    def measures(self, solutions: pd.DataFrame, commodity: str, seeds: range) -> pd.DataFrame:
        """Return one row of measures for each seed."""
        found = map(measure, self.costs(solutions, commodity, seeds))
        return pd.DataFrame(found, pd.Index(seeds, name="seed")).reset_index()
