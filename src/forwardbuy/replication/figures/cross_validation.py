"""The costs over k in the tuning window, from which k is chosen."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from forwardbuy.replication.config.paper import PAPER_WEIGHTS
from forwardbuy.replication.figures.commodities import commodity_panels, one_table
from forwardbuy.replication.figures.drawing import RATIO_LABEL, weight_axis, weight_places
from forwardbuy.style import GREY, house_style, legend_below, plain, policy_styles

_STYLES = policy_styles(["original", "revised"])


def with_choices(costs: pd.DataFrame, weights: pd.DataFrame) -> pd.DataFrame:
    """Add two flags: whether a row's k is its policy's cross-validated one, and its fixed one."""
    flags = {}
    for flag, choice in (("is_cross_validated", "cross_validated"), ("is_fixed", "published")):
        chosen = weights[weights["choice"] == choice].set_index("policy")["risk_weight"]
        flags[flag] = costs["risk_weight"] == costs["policy"].map(chosen)
    return costs.assign(**flags)


def mark_choices(
    axes: Axes, numbers: pd.DataFrame, places: Mapping[float, int], fixed_label: str
) -> None:
    """Ring each policy's cost at its cross-validated k, and box it at its fixed one."""
    marks = {
        "is_cross_validated": ("o", 10, "Cross-validated $k$"),
        "is_fixed": ("s", 13, fixed_label),
    }
    for flag, (marker, size, label) in marks.items():
        chosen = numbers[numbers[flag]]
        style: dict[str, Any] = {"ms": size, "mfc": "none", "mec": "black", "mew": 0.6}
        if len(chosen):
            along = chosen["risk_weight"].map(places)
            axes.plot(along, chosen["cost_ratio"], marker, **style, label=label)


def cross_validation_numbers(
    summaries: Mapping[str, pd.DataFrame], weights: Mapping[str, pd.DataFrame]
) -> pd.DataFrame:
    """Return the tuning window's cost ratios of the paper's two policies with a k."""
    curves = {}
    for commodity, summary in summaries.items():
        costs = summary.loc[
            summary["policy"].isin(_STYLES), ["policy", "risk_weight", "cost_ratio"]
        ]
        curves[commodity] = with_choices(costs, weights[commodity])
    return one_table(curves)


def _fixed_label(numbers: pd.DataFrame) -> str:
    """Name the fixed k. The paper gives one for oil alone, and the config may give another."""
    fixed = numbers[numbers["is_fixed"]]
    if (fixed["risk_weight"] == fixed["policy"].map(PAPER_WEIGHTS)).all():
        return "The paper's $k$ for oil"
    return "Configured $k$"


@house_style()
def draw_cross_validation(numbers: pd.DataFrame, labels: Mapping[str, str]) -> Figure:
    """Draw a panel for each commodity, with both choices of k marked."""
    figure, by_commodity = commodity_panels(numbers, 2.6, 0.4)
    for commodity, axes in by_commodity.items():
        rows = numbers[numbers["commodity"] == commodity]
        places = weight_places(rows["risk_weight"])
        axes.axhline(100, color=GREY, lw=0.6)
        for policy, style in _STYLES.items():
            curve = rows[rows["policy"] == policy].sort_values("risk_weight")
            axes.plot(curve["risk_weight"].map(places), curve["cost_ratio"], **style)
        mark_choices(axes, rows, places, _fixed_label(numbers))
        axes.set(title=f"{plain(labels[commodity])}, tuning window", ylabel=RATIO_LABEL)
        axes.margins(y=0.1)
        weight_axis(axes, places)
    legend_below(figure, figure.axes[0])
    return figure
