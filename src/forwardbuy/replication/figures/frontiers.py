"""What cost is traded against: the price risk taken, and the forecast's skill."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from forwardbuy.replication.figures.drawing import (
    TWO_LINE_RATIO_LABEL,
    panels,
)
from forwardbuy.style import (
    GREY,
    house_style,
    legend_below,
    plain,
    policy_styles,
)

_FRONTIERS = (
    ("budget_gap", "cost_ratio", "Budget gap on actual prices\n(% of the mean monthly bill)"),
    ("spread", "path_cost", "Standard deviation over paths\n(% of mean cost as needed)"),
    ("tail", "path_cost", "Mean of the dearest 5% of paths\n(% of mean cost as needed)"),
)
_SKILL_LABELS = {"revised": "Revised, $k$ = 0", "recommended": "Recommended rule"}


@house_style()
def risk_frontiers(tables: Mapping[str, pd.DataFrame]) -> Figure:
    """Draw cost against each measure of risk as k grows. Keys are commodities' labels."""
    figure, grid = panels(len(tables), 3, 0.8 + 1.9 * len(tables))
    styles = policy_styles(pd.concat(tables.values())["policy"])
    for row, (label, table) in zip(grid, tables.items(), strict=True):
        for axes, (risk, cost, _) in zip(row, _FRONTIERS, strict=True):
            for policy, rows in table.groupby("policy", sort=False):
                curve = rows.sort_values("risk_weight")
                style = styles[policy] | ({"ls": ""} if len(curve) == 1 else {})
                axes.plot(curve[risk], curve[cost], **style, lw=0.9, ms=3.5)
            start = table[table["policy"] == "revised"].sort_values("risk_weight").iloc[0]
            ring = {"ms": 9, "mfc": "none", "mec": "black", "mew": 0.6}
            axes.plot(
                start[risk], start[cost], "o", **ring, label=f"$k$ = {start['risk_weight']:g}"
            )
            axes.margins(x=0.08, y=0.15)
            axes.grid()
        row[0].set(title=plain(label), ylabel=TWO_LINE_RATIO_LABEL)
    for axes, (_, _, name) in zip(grid[-1], _FRONTIERS, strict=True):
        axes.set_xlabel(name, size=8.5)
    legend_below(figure, grid[0, 0])
    return figure


@house_style()
def skill_curves(tables: Mapping[str, pd.DataFrame]) -> Figure:
    """Draw cost against the forecast's correlation with the truth. Keys are commodities' labels."""
    figure, grid = panels(len(tables), 2, 0.7 + 1.9 * len(tables), sharex=True, sharey="row")
    styles = policy_styles(pd.concat(tables.values())["policy"])
    for row, (label, table) in zip(grid, tables.items(), strict=True):
        for axes, (forecaster, rows) in zip(row, table.groupby("forecaster"), strict=True):
            for policy, curve in rows.groupby("policy", sort=False):
                style = styles[policy] | {
                    "label": _SKILL_LABELS.get(policy, styles[policy]["label"])
                }
                axes.plot(curve["correlation"], curve["cost_ratio"], **style, markevery=4)
                if policy == "revised":
                    band = {
                        "color": style["color"],
                        "alpha": 0.15,
                        "lw": 0,
                        "label": "Central 90% of draws",
                    }
                    axes.fill_between(curve["correlation"], curve["low"], curve["high"], **band)
            axes.axhline(100, color=GREY, lw=0.6)
            axes.set_title(f"{plain(label)}, {forecaster} forecasts")
            axes.grid()
        row[0].set_ylabel(TWO_LINE_RATIO_LABEL)
    for axes in grid[-1]:
        axes.set_xlabel("Correlation of forecast and actual changes")
    legend_below(figure, grid[0, 0])
    return figure
