"""Figures 6 and 11: how each policy's total cost varies over the replicates."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from forwardbuy.replication.analysis.summary import varies
from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.figures.chosen_policies import KEYS, chosen_label, chosen_policies
from forwardbuy.replication.figures.drawing import is_narrow, money_unit, panels
from forwardbuy.replication.figures.wrapping import wrapped
from forwardbuy.style import VERMILION, house_style, policy_styles

_STYLES = policy_styles(POLICIES)
_BINS = 21  # Odd, so that totals which are all the same fall inside the middle bin.


def histogram_numbers(
    costs: pd.DataFrame,
    weights: pd.DataFrame,
    normality: pd.DataFrame,
    commodity: str,
    reported: Mapping[str, float],
) -> pd.DataFrame:
    """Return each chosen policy's count in each bin, its fitted normal curve and its W."""
    tests = weights.merge(normality, on=["choice", "policy"])
    # The claims hold Park's W against the policies at their fixed weights.
    tests["paper_w"] = [
        reported.get(f"w_{policy}", np.nan) if choice == "published" else np.nan
        for choice, policy in tests[["choice", "policy"]].to_numpy()
    ]
    tests = tests.groupby(KEYS, dropna=False)[["w", "p_value", "paper_w"]].first().reset_index()
    chosen = chosen_policies(weights, commodity).merge(tests, on=KEYS)
    totals = [chosen.iloc[[row]].merge(costs, on=KEYS)["total_cost"] for row in range(len(chosen))]

    pooled = np.concatenate(totals)
    padding = 0 if varies(pooled, pooled.mean()) else pooled.mean() / 100
    edges = np.linspace(pooled.min() - padding, pooled.max() + padding, _BINS + 1)
    bins = {"bin": range(1, _BINS + 1), "low": edges[:-1], "high": edges[1:]}
    histograms = []
    for policy, values in zip(chosen.to_dict("records"), totals, strict=True):
        counts = {"replicates": np.histogram(values, edges)[0]}
        has_curve = not np.isnan(policy["w"])
        curve = {
            "mean": values.mean() if has_curve else np.nan,
            "deviation": values.std() if has_curve else np.nan,
        }
        histograms.append(pd.DataFrame(policy | bins | counts | curve))
    return pd.concat(histograms, ignore_index=True)


def _draw_histogram(axes: Axes, bins: pd.DataFrame, divisor: float) -> None:
    policy = bins.iloc[0]
    edges = np.append(bins["low"], bins["high"].iloc[-1]) / divisor
    axes.stairs(
        bins["replicates"], edges, fill=True, color=_STYLES[policy["policy"]]["color"], alpha=0.75
    )
    axes.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 5, 10]))
    axes.margins(y=0.45)
    if np.isnan(policy["w"]):
        return
    along = np.linspace(edges[0], edges[-1], 200)
    mean, deviation = policy["mean"] / divisor, policy["deviation"] / divisor
    density = np.exp(-(((along - mean) / deviation) ** 2) / 2) / np.sqrt(2 * np.pi) / deviation
    axes.plot(along, bins["replicates"].sum() * (edges[1] - edges[0]) * density, "k", lw=0.7)
    corner: dict[str, Any] = {
        "xy": (0.04, 1),
        "xycoords": "axes fraction",
        "va": "top",
        "size": "small",
    }
    ours = axes.annotate(f"$W$ = {policy['w']:.3f}, $p$ = {policy['p_value']:.2f}", **corner)
    if not np.isnan(policy["paper_w"]):
        below: dict[str, Any] = corner | {"xy": (0, 0), "xycoords": ours}
        axes.annotate(f"Park: $W$ = {policy['paper_w']:.3f}", color=VERMILION, **below)


@house_style()
def draw_histograms(numbers: pd.DataFrame, unit: str) -> Figure:
    """Draw total cost over the replicates, with the fitted normal curve and Shapiro-Wilk's W."""
    histograms = [bins for _, bins in numbers.groupby(KEYS, dropna=False, sort=False)]
    if is_narrow():
        rows, columns, row_height, separator = len(histograms), 1, 1.25, " "
    else:
        rows, columns, row_height, separator = 2, -(-len(histograms) // 2), 1.75, "\n"
    figure, grid = panels(rows, columns, 0.3 + row_height * rows, sharex=True, sharey=True)
    divisor, money = money_unit(unit, numbers["high"].mean())
    for axes, bins in zip(grid.flat, histograms, strict=False):
        _draw_histogram(axes, bins, divisor)
        title = chosen_label(bins.iloc[0], separator)
        axes.set_title(wrapped(title, 0.8 * figure.get_figwidth() / columns), size="medium")
        axes.tick_params(labelbottom=True)
    for axes in grid.flat[len(histograms) :]:
        axes.remove()
    figure.supylabel("Replicates", size="medium")
    figure.supxlabel(
        wrapped(f"Total cost (real {money})", 0.9 * figure.get_figwidth()), size="medium"
    )
    return figure
