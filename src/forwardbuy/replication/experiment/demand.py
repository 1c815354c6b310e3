"""Seeded demand paths. Arrays are indexed by month, then by replicate."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import Array
from forwardbuy.model.names import BASELINE

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Demand, Settings

DRAWS = ("shared", "independent")

Demands = Array | Mapping[str, Array]
"""The paths of all policies, or paths by policy; one that has none takes the baseline's."""


def paths_for(demands: Demands, policy: str) -> Array:
    """Return the paths that a policy meets."""
    return demands if isinstance(demands, np.ndarray) else demands.get(policy, demands[BASELINE])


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


@dataclass(frozen=True)
class DemandDraws:
    """One window's draws. If they are `independent`, each policy has its own, at all its k."""

    seed: int
    stream: str
    months: int
    demand: Demand
    draws: str

    @classmethod
    def from_config(cls, config: Settings, commodity: str, window: str, months: int) -> Self:
        """Take the config's seed and demand."""
        return cls(config.seed, f"{commodity}/{window}", months, config.demand, config.demand_draws)

    def has_own(self, policy: str) -> bool:
        """Say whether a policy's paths differ from the baseline's."""
        return self.draws == "independent" and policy != BASELINE

    def of(self, policy: str, replicates: range) -> Array:
        """Draw a policy's paths."""
        stream = f"{self.stream}/{policy}" if self.has_own(policy) else self.stream
        return draw_demands(self.seed, stream, self.months, replicates, self.demand)

    def of_each(self, policies: Iterable[str], replicates: range) -> dict[str, Array]:
        """Draw the baseline's paths, and those of each policy that has its own."""
        names = [BASELINE, *filter(self.has_own, policies)]
        return {name: self.of(name, replicates) for name in names}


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


def demands_from(shared: pd.DataFrame, by_policy: pd.DataFrame | None) -> Demands:
    """Return the baseline's paths, and each other policy's if `by_policy` has them."""
    parts = {
        BASELINE: shared,
        **({} if by_policy is None else dict(tuple(by_policy.groupby("policy")))),
    }
    return {name: demand_array(rows) for name, rows in parts.items()}
