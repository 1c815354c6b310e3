"""The carry and timing of the paper's procedure on the real prices, and on random walks."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from forwardbuy.replication.figures.commodities import commodity_panels, one_table
from forwardbuy.replication.figures.drawing import is_narrow
from forwardbuy.style import BLUE, GREY, VERMILION, house_style, plain

_DOT: dict[str, Any] = {"marker": "o", "ms": 2.6, "mew": 0, "ls": ""}
_AS_GOOD: dict[str, Any] = _DOT | {"label": "A walk that saves as much", "color": BLUE}
_WORSE: dict[str, Any] = _DOT | {"label": "Another walk", "color": "#A8A8A8"}
_REAL: dict[str, Any] = _DOT | {
    "label": "The real prices",
    "color": VERMILION,
    "marker": "D",
    "ms": 6,
}
_EQUAL: dict[str, Any] = {"label": "The same saving", "color": VERMILION, "lw": 0.7, "ls": "--"}


def walks_numbers(
    walks: Mapping[str, pd.DataFrame], attribution: Mapping[str, pd.DataFrame]
) -> pd.DataFrame:
    """Return each walk's split, beside the split in sample on the real prices."""
    real = one_table(attribution).query("fit == 'in_sample' and policy == 'revised'")
    columns = ["commodity", "carry", "timing"]
    table = one_table(walks)[["path", *columns]]
    return table.merge(real[columns], on="commodity", suffixes=("", "_real"))


@house_style()
def draw_walks(numbers: pd.DataFrame, labels: Mapping[str, str]) -> Figure:
    """Draw a dot for each walk, in a panel for each commodity."""
    figure, by_commodity = commodity_panels(numbers, 2.3, 0.6 if is_narrow() else 0.35)
    for commodity, axes in by_commodity.items():
        _draw_dots(axes, numbers[numbers["commodity"] == commodity])
        axes.set(title=plain(labels[commodity]))
    entries = [Line2D([], [], **style) for style in (_REAL, _EQUAL, _AS_GOOD, _WORSE)]
    figure.legend(handles=entries, loc="outside lower center", ncols=2 if is_narrow() else 4)
    return figure


def _draw_dots(axes: Axes, table: pd.DataFrame) -> None:
    carry, timing = table["carry_real"].iloc[0], table["timing_real"].iloc[0]
    is_as_good = table["carry"] + table["timing"] >= carry + timing
    axes.axhline(0, color=GREY, lw=0.6)
    axes.axvline(0, color=GREY, lw=0.6)
    axes.plot("carry", "timing", data=table[~is_as_good], **_WORSE)
    axes.plot("carry", "timing", data=table[is_as_good], **_AS_GOOD)
    axes.axline((carry, timing), slope=-1, **_EQUAL)
    axes.plot(carry, timing, **_REAL)
    axes.set(xlabel="Carry (% of the bill)", ylabel="Timing (% of the bill)")
