"""The whole experiment again under other seeds, to see what depends on the draws."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.analysis.measures import Outcome, measure
from forwardbuy.simulation.demand import draw_demands
from forwardbuy.simulation.experiment import Experiment

_BATCH = 4500  # replicates simulated together: enough to hide the loop, few enough for the cache


def outcomes(
    solutions: pd.DataFrame,
    commodity: str,
    seeds: Sequence[int],
    replicates: int,
    settings: Mapping[str, Any],
) -> Iterator[Outcome]:
    """Yield what the workflow would find under each seed, cross-validation included."""
    demand = settings["demand"]
    experiments = {
        window: Experiment.from_solutions(solutions, window, settings["risk_weights"], demand)
        for window in ("tuning", "evaluation")
    }
    policies = experiments["tuning"].policies
    keys = [p.name for p in policies], np.array([p.risk_weight for p in policies])
    step = max(_BATCH // replicates, 1)
    for start in range(0, len(seeds), step):
        batch, costs = seeds[start : start + step], {}
        for window, experiment in experiments.items():
            shape = f"{commodity}/{window}", len(experiment.months), range(replicates)
            demands = np.hstack([draw_demands(seed, *shape, demand) for seed in batch])
            costs[window] = np.split(experiment.cost_array(demands), len(batch), axis=2)
        for tuning, (purchase, holding) in zip(*costs.values(), strict=True):
            choice = settings["published_risk_weights"], settings["tie_break"]
            yield Outcome(*keys, purchase, holding, tuning.sum(axis=0).mean(axis=1), *choice)


def repeat_over_seeds(
    solutions: pd.DataFrame, commodity: str, settings: Mapping[str, Any]
) -> pd.DataFrame:
    """Return one row of measures for each seed, starting with the run's own."""
    seeds = range(settings["seed"], settings["seed"] + settings["repeats"]["seeds"])
    found = outcomes(solutions, commodity, seeds, settings["repeats"]["replicates"], settings)
    return pd.DataFrame(map(measure, found), pd.Index(seeds, name="seed")).reset_index()
