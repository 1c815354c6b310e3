"""What the verdict rests on: the two fits side by side, and the paper's values among the seeds."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from forwardbuy.replication.analysis.summary import POLICIES
from forwardbuy.replication.figures.labels import (
    TWO_LINE_RATIO_LABEL,
    policy_label,
    weight_axis,
    weight_places,
)
from forwardbuy.replication.figures.page import panels
from forwardbuy.style import GREY, SKY, VERMILION, legend_below, plain, policy_styles

_FIT_TITLES = {
    "in_sample": ", fitted in sample (sees the future)",
    "real_time": ", fitted in real time",
}


def costs_by_fit(
    fits: Mapping[str, pd.DataFrame], titles: Mapping[str, str], height: float
) -> tuple[Figure, Any, dict[float, int]]:
    """Draw every policy's cost over k, with a row for each commodity's label and a column each fit.

    Return the figure, its axes and the places of k.
    """
    figure, grid = panels(len(fits), len(titles), height, sharey="row", sharex=True)
    pooled = pd.concat(fits.values())
    styles, places = policy_styles(pooled["policy"]), weight_places(pooled["risk_weight"])
    for row, (label, table) in zip(grid, fits.items(), strict=True):
        for axes, (fit, title) in zip(row, titles.items(), strict=True):
            for policy, rows in table[table["fit"] == fit].groupby("policy", sort=False):
                curve, style = rows.sort_values("risk_weight"), styles[policy]
                if curve["risk_weight"].isna().all():
                    axes.axhline(curve["cost_ratio"].item(), **style | {"marker": ""}, lw=1)
                else:
                    axes.plot(curve["risk_weight"].map(places), curve["cost_ratio"], **style)
            axes.set_title(plain(label) + title)
            weight_axis(axes, places)
            axes.label_outer()
        row[0].set_ylabel(TWO_LINE_RATIO_LABEL)
    return figure, grid, places


def look_ahead(fits: Mapping[str, pd.DataFrame]) -> Figure:
    """Draw the paper's policies over k under each fit, one row for each commodity's label."""
    four = {label: table[table["policy"].isin(POLICIES)] for label, table in fits.items()}
    figure, grid, _ = costs_by_fit(four, _FIT_TITLES, 0.6 + 2.1 * len(fits))
    legend_below(figure, grid[0, 0])
    return figure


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
    if grid[0, 0].lines:
        legend_below(figure, grid[0, 0])
    return figure


def _draw_f(axes: Axes, values: pd.Series, paper: float) -> None:
    low, high = np.nanmin([values.min(), paper]) / 1.3, np.nanmax([values.max(), paper]) * 1.3
    axes.hist(values, np.geomspace(low, high, 36).tolist(), color=SKY, label="Ours, over the seeds")
    axes.axvline(paper, color=VERMILION, marker="v", markevery=[1], label="The paper's value")
    axes.set_xscale("log")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high > 5 * low else (1, 2, 3, 5, 7)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()
