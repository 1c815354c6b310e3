"""How the results move with the seed of the demands, and with the holding cost."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, PercentFormatter

from forwardbuy.replication.analysis.summary import POLICIES
from forwardbuy.replication.figures.drawing import (
    RATIO_LABEL,
    panels,
    policy_label,
    weight_axis,
    weight_places,
)
from forwardbuy.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    SKY,
    VERMILION,
    house_style,
    legend_below,
    plain,
)

_BASES: dict[str, dict[str, Any]] = {
    "study": {"label": "Mean price of the whole study", "color": BLUE, "marker": "o"},
    "tuning": {"label": "Mean price of the tuning window", "color": ORANGE, "marker": "^"},
    "evaluation": {"label": "Mean price of the evaluation window", "color": GREEN, "marker": "s"},
}
_FITS: dict[str, dict[str, Any]] = {
    "real_time": {"label": "Fitted in real time", "ls": "-"},
    "in_sample": {"label": "Fitted in sample (sees the future)", "ls": "--", "mfc": "white"},
}
_CONFIGURED: dict[str, Any] = {"marker": "o", "ms": 9, "mfc": "none", "color": "black", "ls": ""}
_BREAK_EVEN: dict[str, Any] = {"marker": "x", "ms": 6, "mew": 1.3, "color": "black", "ls": ""}
# Below this, F is 0 but for rounding: all policies cost the same. A log scale cannot show that.
_LEAST_F = 1e-12


@house_style()
def seed_spread(
    repeats: Mapping[str, pd.DataFrame],
    papers: list[dict[str, float]],
    risk_weights: list[float],
) -> Figure:
    """Draw F, W and the k of least variance over the seeds. Keys are commodities' labels."""
    figure, grid = panels(len(repeats), 3, 0.5 + 2.0 * len(repeats), width_ratios=[1, 0.9, 1.25])
    for (f_axes, w_axes, k_axes), (label, table), paper in zip(
        grid, repeats.items(), papers, strict=True
    ):
        f_axes.set(title=plain(label), xlabel="One-way ANOVA's $F$ (log scale)", ylabel="Seeds")
        if table["anova_f"].notna().all():
            _draw_f(f_axes, table["anova_f"], paper.get("anova_f", np.nan))
            for place, policy in enumerate(POLICIES):
                low, middle, high = table[f"w_{policy}"].quantile([0.025, 0.5, 0.975])
                w_axes.plot([low, high], [place, place], color=SKY, lw=5, solid_capstyle="butt")
                w_axes.plot(middle, place, "|", color=GREY, ms=5)
                w_axes.plot(paper.get(f"w_{policy}", np.nan), place, "v", color=VERMILION, ms=5)
        names = [policy_label(policy).removesuffix(" buying") for policy in POLICIES]
        w_axes.set_yticks(range(4), names)
        w_axes.set(xlabel="Shapiro-Wilk's $W$\n(median and central 95%)", ylim=(3.5, -0.5))
        places = weight_places([*risk_weights, *table["least_variance_weight"]])
        counts = table["least_variance_weight"].value_counts().reindex(list(places), fill_value=0)
        k_axes.bar(list(places.values()), counts, color=SKY)
        if paper.get("least_variance_weight") in places:
            k_axes.axvline(places[paper["least_variance_weight"]], color=VERMILION)
        weight_axis(k_axes, places)
        k_axes.tick_params(axis="x", labelsize=7, rotation=90)
        k_axes.set(xlabel="$k$ at which the revised\npolicy's variance is lowest", ylabel="Seeds")
    if drawn := [axes for axes in grid[:, 0] if axes.lines]:
        legend_below(figure, drawn[0])
    return figure


def _draw_f(axes: Axes, values: pd.Series, paper: float) -> None:
    is_zero = values < _LEAST_F
    if is_zero.any():
        note = f"$F$ = 0 on {is_zero.sum()} of {len(values)} seeds"
        axes.text(0.5, 0.97, note, transform=axes.transAxes, ha="center", va="top", fontsize=8)
    if is_zero.all():
        axes.set(xticks=[], yticks=[])
        return
    values = values[~is_zero]
    low, high = np.nanmin([values.min(), paper]) / 1.3, np.nanmax([values.max(), paper]) * 1.3
    axes.hist(values, np.geomspace(low, high, 36).tolist(), color=SKY, label="Ours, over the seeds")
    axes.axvline(paper, color=VERMILION, marker="v", markevery=[1], label="The paper's value")
    axes.set_xscale("log")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high > 5 * low else (1, 2, 3, 5, 7)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()


@house_style()
def holding_costs(
    holding: Mapping[str, pd.DataFrame],
    break_even: Mapping[str, pd.DataFrame],
    configured_base: str,
    configured_rate: float,
) -> Figure:
    """Draw a panel for each commodity's label, with a line for each fit and base."""
    columns = min(len(holding), 2)
    rows = math.ceil(len(holding) / columns)
    figure, grid = panels(rows, columns, 0.8 + 2.7 * rows)
    for axes, (label, table) in zip(grid.flat, holding.items(), strict=False):
        _draw_curves(axes, table)
        is_configured = (table["holding_base"] == configured_base) & (
            table["holding_rate"] == configured_rate
        )
        axes.plot("holding_rate", "cost_ratio", data=table[is_configured], **_CONFIGURED)
        _mark_break_even(axes, break_even[label], configured_base)
        axes.set_title(plain(label))
    for axes in grid.flat[len(holding) :]:
        axes.remove()
    for axes in grid[:, 0]:
        axes.set_ylabel(RATIO_LABEL)
    figure.legend(handles=_legend_entries(configured_base), loc="outside lower center", ncols=3)
    return figure


def _draw_curves(axes: Axes, table: pd.DataFrame) -> None:
    axes.axhline(100, color=GREY, lw=0.8)
    for (fit, base), curve in table.groupby(["fit", "holding_base"]):
        style = _BASES[base] | _FITS[fit]
        axes.plot(curve["holding_rate"], curve["cost_ratio"], **style, ms=3.5, mew=0.8, lw=1)
    axes.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0, symbol=""))
    axes.set(xlabel="Yearly holding cost (% of the mean price)", xlim=(0, None))
    bottom, top = axes.get_ylim()
    axes.set_ylim(bottom, top + 0.12 * (top - bottom))  # Room for the break-even rate.
    axes.grid(axis="y")


def _mark_break_even(axes: Axes, table: pd.DataFrame, base: str) -> None:
    """Mark where the real-time cost on one base reaches 100, and give the rate at the top."""
    rows = table[(table["fit"] == "real_time") & (table["holding_base"] == base)]
    for rate in rows["break_even_rate"].dropna():
        axes.plot(rate, 100, **_BREAK_EVEN)
        axes.annotate(
            f"{rate:.1%}",
            (rate, 100),
            xytext=(rate, 0.97),
            textcoords=("data", "axes fraction"),
            ha="center",
            va="top",
            fontsize=8,
            arrowprops={"arrowstyle": "-", "ls": ":", "lw": 0.7, "shrinkB": 4},
        )


def _legend_entries(configured_base: str) -> list[Line2D]:
    """Return the entries in three columns: the bases, the fits and the marks."""
    bases = [Line2D([], [], **style, ls="") for style in _BASES.values()]
    fits = [Line2D([], [], **style, color=GREY, marker="o", lw=1) for style in _FITS.values()]
    entries = [*bases, *fits, Line2D([], [], color=GREY, lw=0.8, label="No forward buying")]
    if configured_base in _BASES:
        entries.append(Line2D([], [], **_CONFIGURED, label="As configured"))
        entries.append(Line2D([], [], **_BREAK_EVEN, label="Break-even in real time"))
    return entries
