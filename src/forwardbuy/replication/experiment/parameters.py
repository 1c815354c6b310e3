"""The experiment's two windows, its holding cost h, and its risk weights k."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np
import pandas as pd

from forwardbuy.model.prices import by_month, monthly_holding
from forwardbuy.model.programs import risk_aversion_of

if TYPE_CHECKING:
    from forwardbuy.model.policies import Rule
    from forwardbuy.replication.config.settings import Settings, Windows


WINDOWS = ("tuning", "evaluation")


def span_of(windows: Windows, name: str) -> tuple[str, str]:
    """Return the first and last month of a window, or for any other name, of the whole study."""
    if name in WINDOWS:
        first, last = getattr(windows, name)
        return first, last
    return windows.study_start, windows.evaluation[1]


def holding_cost_of(prices: pd.DataFrame, rate: float, base: str, windows: Windows) -> float:
    """Return the paper's h, which is one number for a whole study.

    `base` names the mean price behind it: the real one over the `study`, `tuning` or `evaluation`
    span, or the `nominal` one over the study span.
    """
    first, last = span_of(windows, base)
    series = by_month(prices, "nominal" if base == "nominal" else "real")
    return monthly_holding(float(series[first:last].mean()), rate)


@dataclass(frozen=True)
class RiskWeights:
    """The grid of k, the paper's k by policy, and the mean demand D̄ that turns k into λ."""

    grid: Sequence[float]
    published: Mapping[str, float]
    mean_demand: float

    @classmethod
    def from_config(cls, config: Settings) -> Self:
        """Take the config's weights and demand."""
        mean = (config.demand.low + config.demand.high) / 2
        return cls(config.risk_weights, dict(config.published_risk_weights), mean)

    def default(self, rule: Rule) -> float:
        """Return a decision rule's published k, 0 if it has none, or NaN if it ignores risk."""
        return np.nan if rule.default_risk is None else self.published.get(rule.name, 0.0)

    def to_run(self, rule: Rule) -> list[float]:
        """Return a decision rule's default k, with each of the grid if it weighs risk."""
        return sorted({self.default(rule), *(() if rule.default_risk is None else self.grid)})

    def risk_aversion(self, risk_weight: float) -> float:
        """Return the λ of a k."""
        return risk_aversion_of(risk_weight, self.mean_demand)
