"""Seeded demand paths. Arrays are indexed by month, then by replicate."""

import zlib

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array
from forwardbuy.settings import Demand


def draw_demands(seed: int, stream: str, months: int, replicates: range, demand: Demand) -> Array:
    """Draw uniform demands for `replicates` (counted from 0) of a named stream.

    A replicate's path depends only on the seed, the stream and its own number, so any chunk of
    replicates can be drawn alone.
    """
    bits = np.random.PCG64([seed, zlib.crc32(stream.encode())])
    bits.advance(replicates.start * months)
    shape = (len(replicates), months)
    draws = np.random.Generator(bits).uniform(demand.low, demand.high, shape)
    return np.ascontiguousarray(draws.T)


def demand_table(demands: Array, months: pd.PeriodIndex) -> pd.DataFrame:
    """Return `replicate` (counted from 1), `month` and `demand`."""
    count = demands.shape[1]
    return pd.DataFrame(
        {
            "replicate": np.repeat(np.arange(1, count + 1), len(months)),
            "month": np.tile(months.astype(str), count),
            "demand": demands.T.ravel(),
        }
    )


def demand_array(table: pd.DataFrame) -> Array:
    """Undo `demand_table`."""
    paths = table.pivot(index="month", columns="replicate", values="demand")
    return np.ascontiguousarray(paths.to_numpy(float))
