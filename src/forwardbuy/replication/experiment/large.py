"""Runs too large for CSV: simulated in chunks, and written one policy at a time as Parquet."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd
from tqdm import tqdm

from forwardbuy.model.arrays import Array
from forwardbuy.model.policies import simulate
from forwardbuy.replication.experiment.window import Experiment, cost_table


def costs_by_policy(
    experiment: Experiment, draw: Callable[[str, range], Array], replicates: int, chunk_size: int
) -> Iterator[pd.DataFrame]:
    """Yield each policy's costs for all replicates; `draw` gives its demands for some.

    Drawing the demands again for each policy costs a little time, but keeps only one policy's
    costs in memory, and leaves no trace of the chunks in what is yielded.
    """
    for policy in tqdm(experiment.policies, "Simulating", unit="policy", delay=5, mininterval=5):
        costs = np.empty((2, replicates))
        for start in range(0, replicates, chunk_size):
            chunk = range(start, min(start + chunk_size, replicates))
            run = simulate(policy, draw(policy.policy, chunk))
            costs[:, start : chunk.stop] = run.costs(experiment.prices, experiment.holding_cost)
        yield cost_table(policy, *costs)
