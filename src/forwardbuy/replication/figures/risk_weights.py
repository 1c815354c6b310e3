"""Figures 7, 8, 12 and 13: results over the grid of k."""

import pandas as pd
from matplotlib.figure import Figure

from forwardbuy.replication.analysis.summary import POLICIES, at_choice
from forwardbuy.replication.figures.drawing import (
    RATIO_LABEL,
    break_if_flattened,
    money_unit,
    panels,
    policy_label,
    weight_axis,
    weight_places,
)
from forwardbuy.style import house_style, legend_below, policy_styles

_STYLES = policy_styles(POLICIES)


def _shown(summary: pd.DataFrame, weights: pd.DataFrame) -> pd.DataFrame:
    """Return the other policies at their cross-validated k, and `revised` at every k."""
    weights = weights[weights["policy"].isin(POLICIES)]
    others = at_choice(summary, weights, "cross_validated").query("policy != 'revised'")
    revised = summary[summary["policy"] == "revised"].sort_values("risk_weight")
    return pd.concat([others, revised], ignore_index=True)


def _over_weights(numbers: pd.DataFrame, labels: dict[str, str]) -> Figure:
    """Draw `revised` at every k against the other policies, with a panel for each column."""
    figure, [row] = panels(1, 2, 3.1)
    is_revised = numbers["policy"] == "revised"
    revised, others = numbers[is_revised], numbers[~is_revised]
    places = weight_places(revised["risk_weight"])
    for axes, (column, label) in zip(row, labels.items(), strict=True):
        for policy, weight, value in others[["policy", "risk_weight", column]].to_numpy():
            name = policy_label(policy, weight) + (" (cross-validated)" * (policy == "original"))
            axes.axhline(value, **_STYLES[policy] | {"marker": "", "label": name}, lw=1)
        axes.plot(revised["risk_weight"].map(places), revised[column], **_STYLES["revised"])
        break_if_flattened(axes, numbers[column].to_numpy(float))
        axes.set_ylabel(label)
        weight_axis(axes, places)
    legend_below(figure, row[0])
    return figure


def weight_costs_numbers(summary: pd.DataFrame, weights: pd.DataFrame) -> pd.DataFrame:
    """Return the points of Figure 7 or 12."""
    return _shown(summary, weights)[["policy", "risk_weight", "cost_ratio", "purchase_share"]]


@house_style()
def draw_weight_costs(numbers: pd.DataFrame) -> Figure:
    """Draw total cost, and the share of it that is purchases."""
    labels = {"cost_ratio": RATIO_LABEL, "purchase_share": "Purchase cost (% of total cost)"}
    return _over_weights(numbers, labels)


@house_style()
def weight_variance(summary: pd.DataFrame, weights: pd.DataFrame, unit: str) -> Figure:
    """Draw the variance and the coefficient of variation of total cost."""
    summary = summary[summary["policy"].isin(POLICIES)]
    divisor, money = money_unit(unit, summary["total_cost"].mean())
    labels = {
        "variance": f"Variance of total cost, ({money})$^2$",
        "variation": "Coefficient of variation (%)",
    }
    scaled = summary.assign(variance=summary["variance"] / divisor**2)
    return _over_weights(_shown(scaled, weights), labels)
