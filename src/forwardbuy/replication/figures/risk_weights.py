"""Figures 7, 8, 12 and 13 and the cross-validation curves: results over the grid of k."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from forwardbuy.replication.analysis.summary import POLICIES, at_choice
from forwardbuy.replication.figures.drawing import (
    RATIO_LABEL,
    break_if_flattened,
    choice_label,
    money_unit,
    panels,
    policy_label,
    weight_axis,
    weight_places,
)
from forwardbuy.style import house_style, legend_below, plain, policy_styles

_STYLES = policy_styles(POLICIES)


def mark_choices(
    axes: Axes,
    summary: pd.DataFrame,
    weights: pd.DataFrame,
    places: Mapping[float, int],
    published: str = "",
) -> None:
    """Ring each policy's cost at its cross-validated k, and box it at its published one."""
    published = published or choice_label("published", weights)
    marks = {"cross_validated": ("o", 10, "Cross-validated"), "published": ("s", 13, published)}
    for choice, (marker, size, name) in marks.items():
        chosen = at_choice(summary, weights, choice).dropna(subset="risk_weight")
        style: dict[str, Any] = {"ms": size, "mfc": "none", "mec": "black", "mew": 0.6}
        if len(chosen):
            axes.plot(
                chosen["risk_weight"].map(places),
                chosen["cost_ratio"],
                marker,
                **style,
                label=f"{name} $k$",
            )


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


@house_style()
def cross_validation(
    summaries: Mapping[str, pd.DataFrame], weights: Mapping[str, pd.DataFrame]
) -> Figure:
    """Draw each commodity's tuning-window costs, with both choices of k marked; keys are labels."""
    columns = min(2, len(summaries))
    rows = -(-len(summaries) // columns)
    figure, grid = panels(rows, columns, 0.4 + 2.6 * rows)
    for axes, (label, table) in zip(grid.flat, summaries.items(), strict=False):
        summary = table[table["policy"].isin(POLICIES)]
        places = weight_places(summary["risk_weight"])
        axes.axhline(100, color=_STYLES["no_forward"]["color"], lw=0.6)
        for policy in ("original", "revised"):
            curve = summary[summary["policy"] == policy].sort_values("risk_weight")
            axes.plot(curve["risk_weight"].map(places), curve["cost_ratio"], **_STYLES[policy])
        mark_choices(axes, summary, weights[label], places)
        axes.set(title=f"{plain(label)}, tuning window", ylabel=RATIO_LABEL)
        axes.margins(y=0.1)
        weight_axis(axes, places)
    for axes in grid.flat[len(summaries) :]:
        axes.set_axis_off()
    legend_below(figure, grid[0, 0])
    return figure
