"""Figures 7, 8, 12 and 13 and the cross-validation curves: results over the grid of k."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from forwardbuy.analysis.summary import at_choice
from forwardbuy.plots.style import (
    POLICY_STYLES,
    RATIO_LABEL,
    legend_below,
    money_unit,
    panels,
    plain,
    policy_label,
    weight_axis,
)


def _over_weights(summary: pd.DataFrame, weights: pd.DataFrame, labels: dict[str, str]) -> Figure:
    """Draw `revised` at every k, against the other policies at their cross-validated k."""
    figure, [row] = panels(1, 2, 2.9)
    revised = summary[summary["policy"] == "revised"]
    others = at_choice(summary, weights, "cross_validated").query("policy != 'revised'")
    for axes, (column, label) in zip(row, labels.items(), strict=True):
        for policy, weight, value in others[["policy", "risk_weight", column]].to_numpy():
            name = policy_label(policy, weight) + (" (cross-validated)" * (policy == "original"))
            axes.axhline(value, **POLICY_STYLES[policy] | {"marker": "", "label": name}, lw=1)
        axes.plot(revised[column].to_numpy(), **POLICY_STYLES["revised"])
        axes.set_ylabel(label)
        weight_axis(axes, revised["risk_weight"].tolist())
    legend_below(figure, row[0])
    return figure


def weight_costs(summary: pd.DataFrame, weights: pd.DataFrame) -> Figure:
    """Draw total cost, and the share of it that is purchases."""
    labels = {"cost_ratio": RATIO_LABEL, "purchase_share": "Purchase cost (% of total cost)"}
    return _over_weights(summary, weights, labels)


def weight_variance(summary: pd.DataFrame, weights: pd.DataFrame, unit: str) -> Figure:
    """Draw the variance and the coefficient of variation of total cost."""
    divisor, money = money_unit(unit, summary["total_cost"].mean())
    labels = {
        "variance": f"Variance of total cost, ({money})$^2$",
        "variation": "Coefficient of variation (%)",
    }
    return _over_weights(summary.assign(variance=summary["variance"] / divisor**2), weights, labels)


def cross_validation(
    summaries: Mapping[str, pd.DataFrame], weights: Mapping[str, pd.DataFrame]
) -> Figure:
    """Draw each commodity's tuning-window costs, with both choices of k marked; keys are labels."""
    columns = min(2, len(summaries))
    rows = -(-len(summaries) // columns)
    figure, grid = panels(rows, columns, 0.4 + 2.6 * rows)
    marks = {"cross_validated": ("o", 10, "Cross-validated"), "published": ("s", 13, "Published")}
    for axes, (label, summary) in zip(grid.flat, summaries.items(), strict=False):
        grid_points = summary["risk_weight"].dropna().unique().tolist()
        axes.axhline(100, color=POLICY_STYLES["no_forward"]["color"], lw=0.6)
        for policy in ("original", "revised"):
            ratios = summary.loc[summary["policy"] == policy, "cost_ratio"].to_numpy()
            axes.plot(ratios, **POLICY_STYLES[policy])
        for choice, (marker, size, name) in marks.items():
            chosen = at_choice(summary, weights[label], choice).dropna(subset="risk_weight")
            places = chosen["risk_weight"].map(grid_points.index)
            style = {"ms": size, "mfc": "none", "mec": "black", "mew": 0.6, "label": f"{name} $k$"}
            axes.plot(places, chosen["cost_ratio"], marker, **style)
        axes.set(title=f"{plain(label)}, tuning window", ylabel=RATIO_LABEL)
        axes.margins(y=0.1)
        weight_axis(axes, grid_points)
    for axes in grid.flat[len(summaries) :]:
        axes.set_axis_off()
    legend_below(figure, grid[0, 0])
    return figure
