"""Figures 4 and 9: nominal and real prices."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from forwardbuy.replication.figures.drawing import panels
from forwardbuy.style import BLUE, GREY, VERMILION, house_style, plain

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Windows


def _year(month: str) -> float:
    return int(month[:4]) + (int(month[5:]) - 1) / 12


@house_style()
def price_history(
    prices: pd.DataFrame, label: str, unit: str, windows: Windows, base_month: str
) -> Figure:
    """Draw both prices over the study's span, with the two windows marked."""
    shown = prices[prices["month"] >= windows.study_start]
    years = shown["month"].map(_year)
    figure, [[axes]] = panels(1, 1, 2.7)
    axes.plot(years, shown["real"], color=BLUE, label=f"Real, in {base_month} money")
    axes.plot(years, shown["nominal"], color=VERMILION, ls="--", lw=1, label="Nominal")
    for name, window, shade in (
        ("Tuning", windows.tuning, "#ECECEC"),
        ("Evaluation", windows.evaluation, "#F8F8F8"),
    ):
        first, last = map(_year, window)
        axes.axvspan(first, last + 1 / 12, color=shade, lw=0, zorder=0)
        place = {"transform": axes.get_xaxis_transform(), "ha": "center", "color": GREY}
        axes.text((first + last) / 2, 1.02, f"{name} window", **place)
    axes.set(xlabel="Year", ylabel=plain(f"{label} ({unit})"))
    axes.set(xlim=(years.iloc[0], years.iloc[-1] + 1 / 12), ylim=(0, None))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.grid(axis="y", color="#DADADA")
    figure.legend(loc="outside lower center", ncols=2)
    return figure
