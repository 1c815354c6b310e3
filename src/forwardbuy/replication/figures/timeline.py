"""When the money is made: the price, and each policy's stock and saving, under both fits."""

from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from forwardbuy.replication.figures.drawing import is_narrow, panels, policy_label
from forwardbuy.style import GREY, house_style, legend_below, plain, policy_styles

_TITLES = {"in_sample": "Fitted in sample (sees the future)", "real_time": "Fitted in real time"}
_LANE = 1.7  # A lane's height, in fullest stocks; the room above is for the policy's name.


def timeline_numbers(timeline: pd.DataFrame) -> pd.DataFrame:
    """Return the months of the policies that buy ahead."""
    return timeline[timeline["policy"] != "no_forward"]


@house_style()
def draw_timeline(numbers: pd.DataFrame, unit: str) -> Figure:
    """Draw a column for each fit. Stocks would hide one another, so each policy has a lane."""
    figure, grid = _panels_by_fit()
    styles = policy_styles(numbers["policy"])
    fullest = max(1, round(numbers["months_of_stock"].max()))
    floors = dict(zip(reversed(styles), _LANE * fullest * np.arange(len(styles)), strict=True))
    for (prices, stocks, savings), (fit, title) in zip(grid.T, _TITLES.items(), strict=True):
        savings.axhline(0, color=GREY, lw=0.6)
        for policy, rows in numbers[numbers["fit"] == fit].groupby("policy", sort=False):
            dates = rows["month"].to_numpy("datetime64[M]")
            years, style, floor = 1970 + dates.astype(int) / 12, styles[policy], floors[policy]
            tops = floor + rows["months_of_stock"]
            stocks.fill_between(years, floor, tops, step="post", color=style["color"], lw=0.3)
            place = {"transform": stocks.get_yaxis_transform(), "va": "bottom", "size": "small"}
            stocks.text(0.015, floor + 1.04 * fullest, style["label"], **place)
            label = policy_label(policy, rows["risk_weight"].iloc[0])
            savings.plot(years, rows["cumulative_saving"], **style | {"marker": "", "label": label})
        prices.plot(years, rows["price"], color="black", lw=1)
        prices.set_title(title)
        for axes in (prices, stocks, savings):
            axes.margins(x=0)
            axes.grid()
    ticks = [floor + months for floor in floors.values() for months in (0, fullest)]
    for prices, stocks, savings in grid.T:
        prices.set_ylabel("Real price\n" + plain(fill(f"({unit})", 20)))
        stocks.set_yticks(ticks, ["0", str(fullest)] * len(floors))
        stocks.set(ylabel="Stock\n(months)", ylim=(0, _LANE * fullest * len(floors)))
        savings.set_ylabel("Cumulative saving\n(% of total cost)")
        savings.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
    for axes in grid.flat:
        axes.label_outer()
    grid[-1, 0].tick_params(labelbottom=True)  # Stacked, the first fit also needs its years.
    figure.align_ylabels()
    legend_below(figure, savings)
    return figure


def _panels_by_fit() -> tuple[Figure, Any]:
    """Return a figure, and its panels of price, stock and saving in a column for each fit."""
    heights = [1, 1.5, 1.5]
    if not is_narrow():
        return panels(3, 2, 4.15, sharex=True, sharey="row", height_ratios=heights)
    figure, stacked = panels(6, 1, 8.0, sharex=True, height_ratios=2 * heights)
    grid = stacked.reshape(2, 3).T
    for first, second in grid:
        second.sharey(first)
    return figure, grid
