"""Figures 4 and 9: nominal and real prices."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from forwardbuy.replication.figures.drawing import is_narrow, panels, text_size
from forwardbuy.replication.figures.wrapping import wrapped
from forwardbuy.style import BLUE, VERMILION, house_style, legend_below, plain

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Windows

_SHADES = {"tuning": "#DEDEDE", "evaluation": "#F3F3F3"}


def price_numbers(prices: pd.DataFrame, windows: Windows) -> pd.DataFrame:
    """Return both prices over the study's span, and whether each month is in each window."""
    shown = prices[prices["month"] >= windows.study_start]
    return shown.assign(
        in_tuning=shown["month"].between(*windows.tuning),
        in_evaluation=shown["month"].between(*windows.evaluation),
    )


def _year(month: str) -> float:
    return int(month[:4]) + (int(month[5:]) - 1) / 12


@house_style()
def draw_prices(numbers: pd.DataFrame, label: str, unit: str, base_month: str) -> Figure:
    """Draw both prices, with the two windows shaded."""
    years = numbers["month"].map(_year)
    figure, [[axes]] = panels(1, 1, 2.8)
    axes.plot(years, numbers["real"], color=BLUE, label=f"Real, in {base_month} money")
    axes.plot(years, numbers["nominal"], color=VERMILION, ls="--", lw=1, label="Nominal")
    for window, shade in _SHADES.items():
        inside, name = years[numbers[f"in_{window}"]], f"{window.capitalize()} window"
        axes.axvspan(inside.min(), inside.max() + 1 / 12, color=shade, lw=0, zorder=0, label=name)
    axes.set_title(wrapped(plain(label), 0.75 * figure.get_figwidth()))
    axes.set(xlabel="Year", ylabel=wrapped(plain(f"Price ({unit})"), text_size(1.6)))
    highest = numbers[["nominal", "real"]].to_numpy().max()
    axes.set(xlim=(years.iloc[0], years.iloc[-1] + 1 / 12), ylim=(0, 1.05 * highest))
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    axes.grid(axis="y", color="#CFCFCF")
    legend_below(figure, axes, 2 if is_narrow() else 4)
    return figure
