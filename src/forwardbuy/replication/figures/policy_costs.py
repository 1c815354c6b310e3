"""Figures 5 and 10: the mean costs of the paper's policies."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.figures.chosen_policies import KEYS, chosen_label, chosen_policies
from forwardbuy.replication.figures.drawing import money_unit, panels
from forwardbuy.replication.figures.wrapping import wrapped
from forwardbuy.style import GREY, VERMILION, house_style, policy_styles

_STYLES = policy_styles(POLICIES)
_KINDS = ("total", "purchase", "holding")


def cost_numbers(
    summary: pd.DataFrame, weights: pd.DataFrame, commodity: str, reported: Mapping[str, float]
) -> pd.DataFrame:
    """Return each chosen policy's mean costs, in money and in per cent of `no_forward`'s total."""
    costs = [f"{kind}_cost" for kind in _KINDS]
    numbers = chosen_policies(weights, commodity).merge(summary[KEYS + costs], on=KEYS)
    baseline = numbers.loc[numbers["policy"] == "no_forward", "total_cost"].iloc[0]
    for kind in _KINDS:
        numbers[f"{kind}_percent"] = numbers[f"{kind}_cost"] / baseline * 100
    golabi = reported.get("ratio_golabi", np.nan)
    return numbers.assign(paper_percent=np.where(numbers["policy"] == "golabi", golabi, np.nan))


def _mark_papers_total(axes: Axes, numbers: pd.DataFrame) -> None:
    for place, percent in enumerate(numbers["paper_percent"]):
        if np.isnan(percent):
            continue
        axes.plot(percent, place, "|", color=VERMILION, ms=9, mew=1.4, zorder=1.9)
        # The words run towards the middle of the panel, so that they stay inside it.
        side = "right" if percent > np.mean(axes.get_xlim()) else "left"
        words, point = f"Park: {percent:g}", (percent, place)
        axes.annotate(
            words, point, (0, 9), textcoords="offset points", ha=side, c=VERMILION, size="small"
        )


@house_style()
def draw_costs(numbers: pd.DataFrame, unit: str) -> Figure:
    """Draw mean costs as dots, which need no zero on the axis, so that 1% is easy to see."""
    count = len(numbers)
    figure, grid = panels(1, 3, 0.9 + 0.4 * count, stacked_height=1.9 + count, sharey=True)
    baseline = numbers["total_cost"].iloc[0]
    divisor, money = money_unit(unit, baseline)
    digits = 1 if baseline / divisor > 100 else 2
    labels = [chosen_label(row, "\n") for _, row in numbers.iterrows()]
    for axes, kind in zip(grid.flat, _KINDS, strict=True):
        axes.axvline(0 if kind == "holding" else 100, color=GREY, lw=0.6)
        rows = numbers[["policy", f"{kind}_percent", f"{kind}_cost"]].to_numpy()
        # Beside the panel, where no dot or line can run into them.
        beside = {"transform": axes.get_yaxis_transform(), "va": "center", "size": "small"}
        for place, (policy, percent, cost) in enumerate(rows):
            style = _STYLES[policy]
            axes.plot(percent, place, style["marker"], color=style["color"], ms=5.5)
            text = f"{percent:.2f}%\n({cost / divisor:,.{digits}f})"
            axes.text(1.04, place, text, linespacing=1, **beside)
        axes.set(title=f"{kind.capitalize()} cost", ylim=(count - 0.5, -0.5))
        axes.set_yticks(range(count), labels, linespacing=1)
        axes.margins(x=0.1)
        axes.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
        axes.grid(axis="y")
        axes.tick_params(axis="y", length=0)

    _mark_papers_total(grid[0, 0], numbers)
    words = f"Mean cost, % of the total with no forward buying (in brackets: real {money})"
    figure.supxlabel(wrapped(words, 0.85 * figure.get_figwidth()), size="medium")
    return figure
