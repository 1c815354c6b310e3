"""What Figures 7, 8, 12 and 13 share: `revised` over the grid of k, against the other policies."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from forwardbuy.model.arrays import Array
from forwardbuy.replication.analysis.summary import at_choice
from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.figures.drawing import (
    break_if_flattened,
    policy_label,
    weight_axis,
    weight_places,
)
from forwardbuy.style import VERMILION, policy_styles

_STYLES = policy_styles(POLICIES)


def compared_rows(summary: pd.DataFrame, weights: pd.DataFrame) -> pd.DataFrame:
    """Return the other policies at their cross-validated k, and `revised` at every k."""
    weights = weights[weights["policy"].isin(POLICIES)]
    others = at_choice(summary, weights, "cross_validated").query("policy != 'revised'")
    revised = summary[summary["policy"] == "revised"].sort_values("risk_weight")
    return pd.concat([others, revised], ignore_index=True)


def is_revised_at(numbers: pd.DataFrame, weight: float) -> pd.Series:
    """Mark the row of `revised` at this k, if there is one."""
    return (numbers["policy"] == "revised") & (numbers["risk_weight"] == weight)


def draw_over_weights(axes: Axes, numbers: pd.DataFrame, column: str) -> None:
    """Draw one column: a curve for `revised`, and a level line for each other policy."""
    is_revised = numbers["policy"] == "revised"
    for policy, weight, value in numbers[~is_revised][["policy", "risk_weight", column]].to_numpy():
        name = policy_label(policy, weight) + (" (cross-validated)" * (policy == "original"))
        style = _STYLES[policy]
        axes.axhline(value, color=style["color"], ls=style["ls"], lw=1, label=name)
    revised = numbers[is_revised]
    axes.plot(range(len(revised)), revised[column], **_STYLES["revised"])
    weight_axis(axes, weight_places(revised["risk_weight"]))


def mark_papers_lowest(axes: Axes, numbers: pd.DataFrame, column: str, flag: str) -> None:
    """Ring `revised` at the k where Park finds its lowest value, which the column `flag` marks."""
    revised = numbers[numbers["policy"] == "revised"].reset_index()
    lowest = revised.loc[revised[flag], column]
    if len(lowest):
        ring: dict[str, Any] = {"ms": 10, "mfc": "none", "mec": VERMILION, "mew": 1.1}
        axes.plot(lowest.index, lowest, "o", label="Where Park reports the minimum", **ring)


def fit_vertical_axis(axes: Axes, values: Array, label: str) -> None:
    """Break the axis if one far value would flatten the rest, and say so if it is broken."""
    axes.margins(x=0.04, y=0.07)
    break_if_flattened(axes, values)
    axes.set_ylabel(label)
    if axes.get_yscale() != "linear":
        axes.set_title("The vertical axis is broken", size="small", style="italic")
