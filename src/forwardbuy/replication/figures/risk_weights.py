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


def _over_weights(summary: pd.DataFrame, weights: pd.DataFrame, labels: dict[str, str]) -> Figure:
    """Draw `revised` at every k, against the other policies at their cross-validated k."""
    figure, [row] = panels(1, 2, 3.1)
    revised = summary[summary["policy"] == "revised"].sort_values("risk_weight")
    places, weights = (
        weight_places(revised["risk_weight"]),
        weights[weights["policy"].isin(POLICIES)],
    )
    others = at_choice(summary, weights, "cross_validated").query("policy != 'revised'")
    for axes, (column, label) in zip(row, labels.items(), strict=True):
        for policy, weight, value in others[["policy", "risk_weight", column]].to_numpy():
            name = policy_label(policy, weight) + (" (cross-validated)" * (policy == "original"))
            axes.axhline(value, **_STYLES[policy] | {"marker": "", "label": name}, lw=1)
        axes.plot(revised["risk_weight"].map(places), revised[column], **_STYLES["revised"])
        break_if_flattened(axes, pd.concat([others, revised])[column].to_numpy(float))
        axes.set_ylabel(label)
        weight_axis(axes, places)
    legend_below(figure, row[0])
    return figure


@house_style()
def weight_costs(summary: pd.DataFrame, weights: pd.DataFrame) -> Figure:
    """Draw total cost, and the share of it that is purchases."""
    labels = {"cost_ratio": RATIO_LABEL, "purchase_share": "Purchase cost (% of total cost)"}
    return _over_weights(summary, weights, labels)


@house_style()
def weight_variance(summary: pd.DataFrame, weights: pd.DataFrame, unit: str) -> Figure:
    """Draw the variance and the coefficient of variation of total cost."""
    summary = summary[summary["policy"].isin(POLICIES)]
    divisor, money = money_unit(unit, summary["total_cost"].mean())
    labels = {
        "variance": f"Variance of total cost, ({money})$^2$",
        "variation": "Coefficient of variation (%)",
    }
    return _over_weights(summary.assign(variance=summary["variance"] / divisor**2), weights, labels)
