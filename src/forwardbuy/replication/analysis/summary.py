"""Mean costs and their spread, and the choice of risk weights."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from forwardbuy.model.arrays import Array

CHOICES = ("published", "cross_validated")


# Mean costs and their spread


def varies(values: Array, size: float) -> bool:
    """Say whether numbers differ by more than the rounding of sums of that size."""
    return bool(np.std(values) > 1e-14 * abs(size))


def _moments(costs: pd.DataFrame) -> pd.DataFrame:
    groups = costs.groupby(["policy", "risk_weight"], dropna=False, sort=False)
    means = groups[["purchase_cost", "holding_cost", "total_cost"]].mean()
    return means.assign(variance=groups["total_cost"].var()).reset_index()


def summarise(costs: pd.DataFrame | Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Return, for each policy and k, the mean costs and the spread of total cost.

    The costs may come in parts, each with whole policies.
    """
    parts = [costs] if isinstance(costs, pd.DataFrame) else costs
    summary = pd.concat(map(_moments, parts), ignore_index=True)
    total = summary["total_cost"]
    return summary.assign(
        cost_ratio=total / total[summary["policy"] == "no_forward"].iloc[0] * 100,
        purchase_share=summary["purchase_cost"] / total * 100,
        variation=np.sqrt(summary["variance"]) / total * 100,
    )


# The choice of k


def lowest_weight(weights: Array, values: Array, tie_break: str) -> float:
    """Return the k that has the lowest value."""
    # Weights that place the same orders can differ by rounding; that is a tie.
    tied = weights[values <= values.min() * (1 + 1e-12)]
    return float(tied.min() if tie_break == "smallest" else tied.max())


def cheapest_weight(summary: pd.DataFrame, policy: str, tie_break: str = "smallest") -> float:
    """Return the k at which a policy's mean total cost is lowest."""
    rows = summary[summary["policy"] == policy]
    return lowest_weight(rows["risk_weight"].to_numpy(), rows["total_cost"].to_numpy(), tie_break)


def choose_weights(
    tuning_summary: pd.DataFrame,
    defaults: Mapping[str, float],
    grid: Sequence[float],
    tie_break: str,
) -> pd.DataFrame:
    """Return each policy's k under both choices: its default, and the cheapest of the grid."""
    on_grid = tuning_summary[tuning_summary["risk_weight"].isin(grid)]
    tuned = {name: cheapest_weight(on_grid, name, tie_break) for name in set(on_grid["policy"])}
    rows = [
        (choice, policy, weights.get(policy, np.nan))
        for choice, weights in zip(CHOICES, (defaults, tuned), strict=True)
        for policy in defaults
    ]
    return pd.DataFrame(rows, columns=["choice", "policy", "risk_weight"])


def at_choice(table: pd.DataFrame, weights: pd.DataFrame, choice: str) -> pd.DataFrame:
    """Keep the rows of each policy at one choice of k."""
    return weights[weights["choice"] == choice].merge(table, on=["policy", "risk_weight"])
