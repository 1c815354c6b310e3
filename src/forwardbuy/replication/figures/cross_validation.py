"""The costs over k in the tuning window, from which k is chosen."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from forwardbuy.replication.analysis.summary import POLICIES, at_choice
from forwardbuy.replication.figures.drawing import (
    RATIO_LABEL,
    choice_label,
    panels,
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
