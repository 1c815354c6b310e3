"""The figures of the further studies."""

from collections.abc import Mapping
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from forwardbuy.buying.options import PREVIOUS, USUAL_ORDER_DAY
from forwardbuy.model.names import DEFAULT_POLICY, FORESIGHT
from forwardbuy.replication.analysis.claims import paper_numbers
from forwardbuy.replication.figures.drawing import (
    RATIO_LABEL,
    TALLEST,
    TWO_LINE_RATIO_LABEL,
    panels,
)
from forwardbuy.replication.studies.readings import CHOICES
from forwardbuy.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    VERMILION,
    legend_below,
    plain,
    policy_styles,
)

_CURVES = {
    "wti_ratio_revised": "WTI: revised policy's cost\n(% of no forward buying)",
    "wti_anova_f": "WTI:\none-way ANOVA's $F$",
    "aluminium_anova_f": "Aluminium:\none-way ANOVA's $F$",
}
_NAMES = {"holding_base": "Base of $h$", "golabi_nesting": "Golabi", "aluminium_unit": "Aluminium"}


def specification_curve(ranking: pd.DataFrame, claims: pd.DataFrame) -> Figure:
    """Sort the readings by each result in turn."""
    curves = {column: title for column, title in _CURVES.items() if column in ranking}
    options = [(choice, value) for choice, values in CHOICES.items() for value in values]
    figure, (tops, bottoms) = panels(2, len(curves), 5.4, sharex=True, height_ratios=[1, 1.5])
    places = np.arange(1, len(ranking) + 1)
    for top, bottom, (column, title) in zip(tops, bottoms, curves.items(), strict=True):
        rows = ranking.sort_values(column, kind="stable")
        commodity, measure = column.split("_", 1)
        paper = paper_numbers(claims, commodity)
        holds = (rows[f"{commodity}_revised_then_original"] == "yes").to_numpy()
        marks = {
            "Revised is cheapest, then original": (holds, BLUE, "o"),
            "Another order": (~holds, ORANGE, "x"),
        }
        for label, (chosen, colour, marker) in reversed(marks.items()):
            top.plot(
                places[chosen],
                rows[column][chosen],
                marker,
                color=colour,
                ms=2.2,
                mew=0.5,
                label=label,
            )
        if measure in paper:
            top.axhline(paper[measure], color=VERMILION, lw=0.9, label="The paper's value")
            top.set_yscale("log")
            top.yaxis.set_major_formatter("{x:g}")
        else:
            top.axhline(100, color=GREY, lw=0.6)
        top.set_title(title, size=8.5)
        for line, (choice, value) in enumerate(options):
            if list(CHOICES).index(choice) % 2:
                bottom.axhspan(line - 0.5, line + 0.5, color="#F0F0F0", lw=0)
            bottom.vlines(places[rows[choice] == value], line - 0.3, line + 0.3, GREY, lw=0.35)
        bottom.set(ylim=(len(options) - 0.5, -0.5), yticks=[], xlabel="Readings, sorted")
    labels = [
        f"{_NAMES.get(choice, choice.capitalize())}: "
        + ({True: "yes", False: "no"}.get(value) or value.replace("_", " "))
        for choice, value in options
    ]
    bottoms[0].set_yticks(range(len(options)), labels)
    legend_below(figure, tops[-1])
    return figure


_GROUPS = {"imf": "IMF commodities", "fuels": "EIA fuels"}
_SETTINGS = {
    "averages": "Decide and deal\non averages",
    "averages_dealt_at_quote": "Decide on averages,\ndeal at the quote",
    "averages_and_todays_quote": "Past averages and today's\nquote; deal at the quote",
    "quotes": "Decide and deal\non quotes",
}


def _styles(table: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """Return the styles of all but perfect foresight, which would stretch the axis."""
    return policy_styles(policy for policy in table["policy"] if policy != FORESIGHT)


def _estimate(axes: Axes, row: pd.Series, place: float, **style: object) -> None:
    errors = [[max(row["cost_ratio"] - row["low"], 0)], [max(row["high"] - row["cost_ratio"], 0)]]
    axes.errorbar(row["cost_ratio"], place, xerr=errors, **style | {"ls": ""})  # type: ignore[arg-type]


def panel_ratios(panel: pd.DataFrame) -> Figure:
    """Draw every series' cost ratio, and the mean with its interval."""
    groups = [group for group in _GROUPS if group in set(panel["group"])]
    styles = _styles(panel)
    labels = [fill(style["label"], 20) for style in styles.values()]
    height = min(0.6 + (0.75 + 0.25 * len(styles)) * len(groups), TALLEST)
    figure, grid = panels(len(groups), 2, height, sharex=True, sharey=True)
    for row, group in zip(grid, groups, strict=True):
        for axes, span in zip(row, ("design", "later"), strict=True):
            rows = panel[(panel["group"] == group) & (panel["span"] == span)]
            for place, policy in enumerate(styles):
                by_series = rows[rows["policy"] == policy].set_index("series")
                if by_series.empty:
                    continue
                ratios, mean = by_series["cost_ratio"].drop("mean"), by_series.loc["mean"]
                jitter = 0.3 * np.sin(2.4 * np.arange(len(ratios)))
                colour = styles[policy]["color"]
                axes.plot(ratios, place + jitter, "o", color=colour, ms=2.5, mew=0, alpha=0.75)
                _estimate(axes, mean, place, marker="D", color="black", ms=3.5, lw=1, capsize=2)
                axes.set_title(f"{_GROUPS[group]}, {mean['first']} to {mean['last']}")
            axes.axvline(100, color=GREY, lw=0.6)
            axes.set_yticks(range(len(styles)), labels)
            axes.set_ylim(len(styles) - 0.4, -0.6)
            axes.grid(axis="x")
    figure.supxlabel(RATIO_LABEL, size=9)
    return figure


def month_end_ratios(table: pd.DataFrame) -> Figure:
    """Draw each policy's cost ratio under each way of deciding and dealing."""
    styles = _styles(table)
    figure, [[axes]] = panels(1, 1, np.clip(1.4 + 0.4 * len(styles), 3.0, TALLEST))
    for rank, (policy, style) in enumerate(styles.items()):
        rows = table[table["policy"] == policy].set_index("setting")
        offset = 0.68 / len(styles) * (rank - (len(styles) - 1) / 2)
        for place, setting in enumerate(_SETTINGS):
            named = style | ({"label": None} if place else {})
            _estimate(axes, rows.loc[setting], place + offset, **named, lw=0.9)
    axes.axvline(100, color=GREY, lw=0.6)
    axes.set_yticks(range(len(_SETTINGS)), list(_SETTINGS.values()))
    axes.set(xlabel=RATIO_LABEL, ylim=(3.5, -0.5))
    axes.grid(axis="x")
    if len(table):
        legend_below(figure, axes, 5)
    return figure


_LIMITS: dict[str, dict[str, Any]] = {
    "none": {"label": "No limit", "color": VERMILION, "marker": "o"},
    "storage_limit": {"label": "Room for one month's stock", "color": BLUE, "marker": "s"},
    "maximum_order": {"color": GREEN, "marker": "D"},
}


def _estimates(axes: Axes, places: Any, rows: pd.DataFrame, limit: str) -> None:
    errors = rows[["low", "high"]].sub(rows["cost_ratio"], axis=0).abs().to_numpy().T
    axes.errorbar(places, rows["cost_ratio"], errors, lw=0.9, ms=3.5, capsize=2, **_LIMITS[limit])


def formula_savings(table: pd.DataFrame) -> Figure:
    """Draw the recommended policy's cost ratio by maximum order, and by order day."""
    figure, [[by_cap, by_day]] = panels(1, 2, 3.0, sharey=True)
    by_cap.set(xlabel="Maximum order (months of demand)", ylabel=RATIO_LABEL)
    by_day.set(xlabel="Order day")
    if table.empty:
        return figure
    is_ours = (table["pricing"] == PREVIOUS) & (table["policy"] == DEFAULT_POLICY)
    rows = dict(list(table[is_ours & (table["span"] == "whole")].groupby("limit")))
    caps, free = rows["maximum_order"], rows["none"]
    _estimates(by_cap, range(len(caps)), caps, "maximum_order")
    _estimates(by_cap, [len(caps)], free[free["order_day"] == USUAL_ORDER_DAY], "none")
    by_cap.set_xticks(range(len(caps) + 1), [*(f"{cap:g}" for cap in caps["multiple"]), "None"])
    for limit, shift in (("none", -0.25), ("storage_limit", 0.25)):
        _estimates(by_day, rows[limit]["order_day"] + shift, rows[limit], limit)
    by_day.set_xticks(free["order_day"])
    for axes in (by_cap, by_day):
        axes.axhline(100, color=GREY, lw=0.6)
    legend_below(figure, by_day)
    return figure


_FRONTIERS = (
    ("budget_gap", "cost_ratio", "Budget gap on actual prices\n(% of the mean monthly bill)"),
    ("spread", "path_cost", "Standard deviation over paths\n(% of mean cost as needed)"),
    ("tail", "path_cost", "Mean of the dearest 5% of paths\n(% of mean cost as needed)"),
)
_RULES = {"revised": "Revised, $k$ = 0", "recommended": "Recommended rule"}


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


def skill_curves(tables: Mapping[str, pd.DataFrame]) -> Figure:
    """Draw cost against the forecast's correlation with the truth. Keys are commodities' labels."""
    figure, grid = panels(len(tables), 2, 0.7 + 1.9 * len(tables), sharex=True, sharey="row")
    styles = policy_styles(pd.concat(tables.values())["policy"])
    for row, (label, table) in zip(grid, tables.items(), strict=True):
        for axes, (forecaster, rows) in zip(row, table.groupby("forecaster"), strict=True):
            for policy, curve in rows.groupby("policy", sort=False):
                style = styles[policy] | {"label": _RULES.get(policy, styles[policy]["label"])}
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
