"""What the verdict rests on: the two fits side by side, and the paper's values among the seeds."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from forwardbuy.analysis.summary import POLICIES
from forwardbuy.plots.style import (
    GREY,
    POLICY_STYLES,
    RATIO_LABEL,
    SKY,
    VERMILION,
    legend_below,
    panels,
    plain,
    weight_axis,
)

_FIT_TITLES = {
    "in_sample": "fitted in sample (sees the future)",
    "real_time": "fitted in real time",
}


def look_ahead(fits: Mapping[str, pd.DataFrame]) -> Figure:
    """Draw cost over the grid of k under each fit, one row for each commodity's label."""
    figure, grid = panels(len(fits), 2, 0.6 + 2.1 * len(fits), sharey="row", sharex=True)
    for row, (label, table) in zip(grid, fits.items(), strict=True):
        for axes, (fit, title) in zip(row, _FIT_TITLES.items(), strict=True):
            for policy, rows in table[table["fit"] == fit].groupby("policy", sort=False):
                ratios = rows["cost_ratio"].to_numpy()
                if rows["risk_weight"].isna().all():
                    axes.axhline(ratios[0], **POLICY_STYLES[policy] | {"marker": ""}, lw=1)
                else:
                    axes.plot(ratios, **POLICY_STYLES[policy])
            axes.set_title(f"{plain(label)}, {title}")
            weight_axis(axes, table["risk_weight"].dropna().unique().tolist())
            axes.label_outer()
        row[0].set_ylabel(RATIO_LABEL.replace(" (", "\n("))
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
        names = [POLICY_STYLES[policy]["label"].removesuffix(" buying") for policy in POLICIES]
        w_axes.set_yticks(range(4), names)
        w_axes.set(xlabel="Shapiro-Wilk's $W$\n(median and central 95%)", ylim=(3.5, -0.5))
        counts = table["least_variance_weight"].value_counts().reindex(risk_weights, fill_value=0)
        k_axes.bar(range(len(counts)), counts, color=SKY)
        if paper.get("least_variance_weight") in risk_weights:
            k_axes.axvline(risk_weights.index(paper["least_variance_weight"]), color=VERMILION)
        weight_axis(k_axes, risk_weights)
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
