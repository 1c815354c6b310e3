"""The paper's result on the real prices, among its results on shuffled ones."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from forwardbuy.model.arrays import Array
from forwardbuy.replication.evidence.headlines import in_sample_ratio, saves_significantly
from forwardbuy.replication.figures.commodities import commodity_panels, one_table
from forwardbuy.replication.figures.drawing import RATIO_LABEL, is_narrow
from forwardbuy.style import BLUE, GREY, VERMILION, house_style, plain

_SIGNIFICANT: dict[str, Any] = {"label": "Saves, with a significant ANOVA (5%)", "color": BLUE}
_OTHERS: dict[str, Any] = {"label": "Other shuffles", "color": "#C4C4C4"}
_REAL: dict[str, Any] = {"label": "Real prices", "color": VERMILION, "lw": 1.5}
_BASELINE: dict[str, Any] = {"label": "No forward buying", "color": GREY, "lw": 0.8, "ls": "--"}


def placebo_numbers(
    placebo: Mapping[str, pd.DataFrame], fits: Mapping[str, pd.DataFrame], risk_weight: float
) -> pd.DataFrame:
    """Return each shuffle's cost ratio and colour, beside the ratio on the real prices."""
    table = one_table(placebo)
    real = {name: in_sample_ratio(rows, risk_weight) for name, rows in fits.items()}
    return table[["commodity", "path", "cost_ratio"]].assign(
        saves_significantly=saves_significantly(table), real_ratio=table["commodity"].map(real)
    )


@house_style()
def draw_placebo(numbers: pd.DataFrame, labels: Mapping[str, str]) -> Figure:
    """Draw a histogram of the shuffles for each commodity, with a line at the real result."""
    figure, by_commodity = commodity_panels(numbers, 2.3, 0.8 if is_narrow() else 0.5)
    for commodity, axes in by_commodity.items():
        _draw_shuffles(axes, numbers[numbers["commodity"] == commodity])
        axes.set(title=plain(labels[commodity]), xlabel=RATIO_LABEL, ylabel="Shuffles")
    bars = [_SIGNIFICANT, _OTHERS] if numbers["saves_significantly"].any() else []
    entries = [
        *(Patch(**style) for style in bars or [_OTHERS | {"label": "Shuffles"}]),
        *(Line2D([], [], **style) for style in (_REAL, _BASELINE)),
    ]
    figure.legend(handles=entries, loc="outside lower center", ncols=1 if is_narrow() else 2)
    return figure


def _edges(ratios: Array) -> Array:
    """Return round edges, one of which is 100, so that no bar holds both savings and losses."""
    savings = ratios - 100
    ends = min(savings.min(), -0.01), max(savings.max(), 0.01)
    return np.add(100, MaxNLocator(28, steps=[1, 2, 2.5, 5, 10]).tick_values(*ends))


def _draw_shuffles(axes: Axes, table: pd.DataFrame) -> None:
    ratios, real = table["cost_ratio"].to_numpy(), table["real_ratio"].iloc[0]
    is_marked = table["saves_significantly"].to_numpy()
    axes.hist(
        [ratios[is_marked], ratios[~is_marked]],
        _edges(np.append(ratios, real)).tolist(),
        stacked=True,
        color=[_SIGNIFICANT["color"], _OTHERS["color"]],
        edgecolor="white",
        lw=0.4,
    )
    axes.set_ylim(0, 1.2 * axes.get_ylim()[1])  # Room for the count.
    axes.axvline(100, ymax=0.87, **_BASELINE)
    axes.axvline(real, ymax=0.87, **_REAL)
    count = f"{(ratios <= real).sum():,} of {len(ratios):,} do as well as the real {real:.1f}"
    note = axes.text(0.02, 0.98, count, transform=axes.transAxes, va="top", color=VERMILION)
    note.set(size="small", bbox={"color": "white", "pad": 1})
    axes.xaxis.set_major_locator(MaxNLocator(9, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=True))
    axes.grid(axis="y")
