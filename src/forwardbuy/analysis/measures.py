"""What the paper reports of one experiment, measured on ours. config/claims.csv uses the names."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from scipy import stats

from forwardbuy.analysis.summary import POLICIES, lowest_weight
from forwardbuy.arrays import Array


@dataclass(frozen=True)
class Outcome:
    """One experiment's costs by policy and replicate, and its tuning window's mean costs.

    `names` and `weights` give each row's policy and k.
    """

    names: Sequence[str]
    weights: Array
    purchase: Array
    holding: Array
    tuning_total: Array
    published: Mapping[str, float]
    tie_break: str

    @classmethod
    def from_tables(
        cls,
        costs: pd.DataFrame,
        tuning: pd.DataFrame,
        published: Mapping[str, float],
        tie_break: str,
    ) -> Self:
        """Take the evaluation window's costs, and the tuning window's summary."""
        purchase, holding = (
            costs[column].to_numpy().reshape(len(tuning), -1)
            for column in ("purchase_cost", "holding_cost")
        )
        keys = tuning["policy"].tolist(), tuning["risk_weight"].to_numpy()
        return cls(*keys, purchase, holding, tuning["total_cost"].to_numpy(), published, tie_break)

    def rows(self, policy: str) -> list[int]:
        """Return a policy's rows, by rising k."""
        return [row for row, name in enumerate(self.names) if name == policy]

    def lowest(self, values: Array, policy: str, tie_break: str = "smallest") -> float:
        """Return the k at which a policy's value is lowest."""
        return lowest_weight(self.weights[self.rows(policy)], values[self.rows(policy)], tie_break)

    def four(self, weights: Mapping[str, float]) -> list[int]:
        """Return the rows of the four policies at these k."""
        return [
            next(
                r
                for r in self.rows(name)
                if name not in weights or self.weights[r] == weights[name]
            )
            for name in POLICIES
        ]


def _yes(statement: bool | np.bool_) -> str:
    return "yes" if statement else "no"


def measure(outcome: Outcome) -> dict[str, float | str]:
    """Return every measure: at the published weights, unless its name ends in `_tuned`."""
    total = outcome.purchase + outcome.holding
    mean, variance = total.mean(axis=1), total.var(axis=1, ddof=1)
    tuned = {
        name: outcome.lowest(outcome.tuning_total, name, outcome.tie_break)
        for name in outcome.published
    }
    four, grid = outcome.four(outcome.published), outcome.rows("revised")
    *others, revised = four
    original = others[-1]
    dearer = outcome.weights[grid][mean[grid] >= mean[others].min()]
    shares = outcome.purchase[grid].mean(axis=1) / mean[grid]

    def ranks_as_published(rows: list[int]) -> str:
        return _yes(mean[rows[3]] < mean[rows[2]] < mean[rows[:2]].min())

    measures: dict[str, float | str] = {
        "cost_order": " > ".join(POLICIES[place] for place in np.argsort(-mean[four], stable=True)),
        "revised_then_original": ranks_as_published(four),
        "revised_then_original_tuned": ranks_as_published(outcome.four(tuned)),
        **{f"tuned_weight_{name}": weight for name, weight in tuned.items()},
        **{f"ratio_{outcome.names[row]}": 100 * mean[row] / mean[four[0]] for row in four[1:]},
        "revised_holds_more": _yes(
            outcome.holding[revised].sum() > outcome.holding[original].sum()
        ),
        "revised_pays_less": _yes(
            outcome.purchase[revised].sum() < outcome.purchase[original].sum()
        ),
        "cheapest_weight": outcome.lowest(mean, "revised"),
        "weights_not_cheapest": " ".join(f"{weight:g}" for weight in dearer) or "none",
        "purchase_share_falls": _yes((np.diff(shares) <= 1e-12).all() and shares[-1] < shares[0]),
    }
    spread: dict[str, Callable[[], float | str]] = {
        **{f"w_{outcome.names[r]}": lambda r=r: stats.shapiro(total[r])[0] for r in four},
        "anova_f": lambda: _anova_f(total[four]),
        "anova_f_tuned": lambda: _anova_f(total[outcome.four(tuned)]),
        "least_variance": lambda: _yes(variance[revised] < variance[others].min()),
        "least_variance_everywhere": lambda: _yes(variance[grid].max() < variance[others].min()),
        "least_variance_weight": lambda: outcome.lowest(variance, "revised"),
        "least_variation_weight": lambda: outcome.lowest(np.sqrt(variance) / mean, "revised"),
    }
    # With fixed demand, or a handful of replicates, there is no spread to speak of.
    has_spread = total.shape[1] > 3 and np.sqrt(variance[0]) > 1e-12 * mean[0]
    return measures | {name: value() if has_spread else np.nan for name, value in spread.items()}


def _anova_f(totals: Array) -> float:
    """Return the one-way F of groups of equal size."""
    return float(
        totals.shape[1] * totals.mean(axis=1).var(ddof=1) / totals.var(axis=1, ddof=1).mean()
    )
