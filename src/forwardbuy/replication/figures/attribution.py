"""The revised policy's saving as carry and timing, and how each builds up over the months."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from forwardbuy.replication.figures.commodities import one_table
from forwardbuy.replication.figures.drawing import is_narrow, panels
from forwardbuy.style import BLUE, GREY, ORANGE, house_style, plain

# The bars from the top, by span, fit and policy.
_BARS = {
    ("evaluation", "in_sample", "revised"): "In sample",
    ("evaluation", "real_time", "revised"): "In real time",
    ("later", "real_time", "revised"): "Later years,\nin real time",
    ("evaluation", "real_time", "full_cover"): "Full cover,\nno forecast",
}
_COLOURS = {"carry": ORANGE, "timing": BLUE}
_LINES = {"in_sample": ("In sample", "-"), "real_time": ("In real time", (0, (2, 1)))}
_SAVING: dict[str, Any] = {"color": "black", "marker": "D", "ms": 4.5, "mec": "white", "mew": 0.5}
_FALL = "#E4E4E4"
_TOTAL = "total"  # In place of a month, for a bar.


def attribution_numbers(
    attribution: Mapping[str, pd.DataFrame], build_up: Mapping[str, pd.DataFrame]
) -> pd.DataFrame:
    """Return a row for each bar, and one for each month of the lines."""
    keys = ["commodity", "span", "fit", "policy"]
    bars = one_table(attribution).merge(pd.DataFrame(list(_BARS), columns=keys[1:]))
    bars = bars[[*keys, "carry", "timing", "low", "high"]].assign(month=_TOTAL, is_shaded=False)
    months = one_table(build_up).query("span == 'evaluation'").assign(policy="revised")
    lines = months[[*keys, "month", *_COLOURS]].assign(is_shaded=months["is_in_largest_fall"])
    return pd.concat([bars, lines], ignore_index=True)


@house_style()
def draw_attribution(numbers: pd.DataFrame, labels: Mapping[str, str]) -> Figure:
    """Draw a row for each commodity: the split of each saving, and then its months."""
    names = numbers["commodity"].unique()
    height, stacked_height = 0.6 + 2.05 * len(names), 1.1 + 3.5 * len(names)
    figure, grid = panels(len(names), 2, height, stacked_height)
    for name, (bars, lines) in zip(names, grid, strict=True):
        rows = numbers[numbers["commodity"] == name]
        _draw_bars(bars, rows[rows["month"] == _TOTAL])
        _draw_lines(lines, rows[rows["month"] != _TOTAL])
        bars.set_title(plain(labels[name]))
        lines.set_title("Month by month")
    columns = 2 if is_narrow() else 3
    figure.legend(handles=_legend_entries(numbers), loc="outside lower center", ncols=columns)
    return figure


def _draw_bars(axes: Axes, table: pd.DataFrame) -> None:
    indexed = table.set_index(["span", "fit", "policy"])
    shown = [key for key in _BARS if key in indexed.index]
    rows, places = indexed.loc[shown], np.arange(len(shown))
    carry, timing = rows["carry"].to_numpy(), rows["timing"].to_numpy()
    axes.barh(places, carry, 0.55, color=_COLOURS["carry"])
    # Parts of one sign lie end to end, and otherwise on each side of zero.
    starts = np.where(carry * timing > 0, carry, 0)
    axes.barh(places, timing, 0.55, starts, color=_COLOURS["timing"])
    saving = carry + timing
    margins = np.nan_to_num((rows["high"] - rows["low"]).to_numpy(float) / 2)
    axes.errorbar(saving, places, xerr=margins, ls="", lw=0.8, **_SAVING)
    axes.axvline(0, color=GREY, lw=0.6)
    axes.set_yticks(places, [_BARS[key] for key in shown])
    axes.set(xlabel="Saving (% of the bill)", ylim=(len(shown) - 0.5, -0.5))
    axes.use_sticky_edges = False
    axes.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10]))
    axes.grid(axis="x")


def _draw_lines(axes: Axes, table: pd.DataFrame) -> None:
    table = table.assign(year=1970 + table["month"].to_numpy("datetime64[M]").astype(int) / 12)
    fall = table["year"][table["is_shaded"]]
    if len(fall):
        axes.axvspan(fall.min() - 1 / 12, fall.max(), color=_FALL, lw=0)
    axes.axhline(0, color=GREY, lw=0.6)
    for fit, rows in table.groupby("fit"):
        for part, colour in _COLOURS.items():
            axes.plot(rows["year"], rows[part], color=colour, ls=_LINES[fit][1], lw=1.1)
    axes.set_ylabel("Saving so far (% of the bill)")
    axes.margins(x=0)
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
    axes.grid(axis="y")


def _legend_entries(numbers: pd.DataFrame) -> list[Artist]:
    interval = ", with 95% interval" if numbers["low"].notna().any() else ""
    return [
        *(Patch(color=colour, label=part.capitalize()) for part, colour in _COLOURS.items()),
        Line2D([], [], label=f"Their sum{interval}", lw=0.8, **_SAVING),
        Patch(color=_FALL, label="Largest fall in price"),
        *(Line2D([], [], color=GREY, ls=dashes, label=label) for label, dashes in _LINES.values()),
    ]
