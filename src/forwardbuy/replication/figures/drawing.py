"""What the figures share: their size on the page, their labels, and a broken axis."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from forwardbuy.model.arrays import Array
from forwardbuy.style import FONT_SIZE, WIDTH, plain, policy_styles

TALLEST = 8.5  # inches: a page, less the caption
RATIO_LABEL = "Total cost (% of no forward buying)"
TWO_LINE_RATIO_LABEL = RATIO_LABEL.replace(" (", "\n(")

_NARROW = 0.75  # Of the reports' width, at their font size: below it, panels stack.
_STACKED = 0.75  # A stacked panel's height, as a share of its row's: they share one legend.

# For a broken axis.
_EMPTY = 0.6  # The share of the range that one gap must take.
_DETAIL = 1e-4  # A smaller share outside the gap is no detail worth the cut.
_ROOM, _SEAM = 0.4, 0.3  # In ticks: what stays on each side of the cut, and the cut's own height.


def page_width() -> float:
    """Return the width of the figure being drawn, in inches."""
    return float(rcParams["figure.figsize"][0])


def text_size(points: float) -> float:
    """Return the size for text that has `points` in the reports, at the config's font size."""
    return points * float(rcParams["font.size"]) / FONT_SIZE


def is_narrow() -> bool:
    """Say whether the page is too narrow, for its font, to hold panels side by side."""
    return page_width() < _NARROW * WIDTH * text_size(1)


def panels(
    rows: int, columns: int, height: float, stacked_height: float | None = None, **sharing: Any
) -> tuple[Figure, Any]:
    """Return a page-wide figure and its two-dimensional array of axes.

    On a narrow page the panels stand in one column, row after row, and the array keeps its shape.
    Heights are in inches at the reports' font size, and grow with the font.
    """
    if columns == 1 or not is_narrow():
        figure = Figure(figsize=(page_width(), text_size(height)), layout="constrained")
        return figure, figure.subplots(rows, columns, squeeze=False, **sharing)

    height = stacked_height or min(_STACKED * height * columns, TALLEST)
    figure = Figure(figsize=(page_width(), text_size(height)), layout="constrained")
    ratios = np.repeat(sharing.get("height_ratios", [1] * rows), columns).tolist()
    grid = figure.subplots(rows * columns, 1, height_ratios=ratios).reshape(rows, columns)
    for (row, column), axes in np.ndenumerate(grid):
        leaders = {True: grid[0, 0], "all": grid[0, 0], "row": grid[row, 0], "col": grid[0, column]}
        for name, share in (("sharex", axes.sharex), ("sharey", axes.sharey)):
            leader = leaders.get(sharing.get(name, False), axes)
            if leader is not axes:
                share(leader)
    return figure, grid


def policy_label(policy: str, risk_weight: float = np.nan) -> str:
    """Return a policy's name, with its k if it has one."""
    label = str(policy_styles([policy])[policy]["label"])
    return label if np.isnan(risk_weight) else f"{label}, $k$ = {risk_weight:g}"


def money_unit(unit: str, size: float) -> tuple[float, str]:
    """Return a divisor that keeps sums near `size` short, and the name of the divided unit."""
    currency = plain(unit.split(" per ")[0].split("/")[0])
    for divisor, word in ((1e9, "billion "), (1e6, "million "), (1e3, "thousand ")):
        if size >= 10 * divisor:
            return divisor, word + currency
    return 1.0, currency


def weight_places(risk_weights: Iterable[float]) -> dict[float, int]:
    """Return the place of each k on an axis: evenly spaced, because a grid can include zero."""
    return {
        k: place for place, k in enumerate(sorted({k for k in risk_weights if not np.isnan(k)}))
    }


def weight_axis(axes: Axes, places: Mapping[float, int]) -> None:
    """Label a half-page axis of k. Crowded labels stand upright, and then some are left out."""
    labels = [f"{k:g}" for k in places]
    widths = [4 if label == "0.0001" else len(label) for label in labels]
    step = -(-len(places) // 16)
    shown = ["$10^{-4}$" if label == "0.0001" else label for label in labels[::step]]
    axes.set_xticks(range(0, len(places), step), shown)
    axes.set_xticks(range(len(places)), minor=True)
    # About 40 characters fit side by side.
    if max(map(sum, pairwise(widths)), default=0) / 2 * len(places) > 40 or step > 1:
        axes.tick_params(axis="x", rotation=90)
    axes.set_xlabel("Risk weight $k$ (grid points, evenly spaced)")
    axes.grid(axis="y")


def break_if_flattened(axes: Axes, values: Array) -> None:
    """Break the axis at the widest gap in `values`, if that is most of it. The scale stays even."""
    values = np.unique(values[np.isfinite(values)])
    if len(values) < 3:
        return
    below, above = max(pairwise(values), key=lambda pair: pair[1] - pair[0])
    whole = values[-1] - values[0]
    rest = whole - (above - below)
    if not _DETAIL < rest / whole < 1 - _EMPTY:
        return
    step = np.diff(MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(0, rest))[0]
    # Each part reaches the ticks nearest to its ends, so that even a lone value has one.
    parts = np.array([values[0], below, above, values[-1]]) / step
    nearest = np.round(parts)
    ends = np.where([1, 0, 1, 0], np.minimum(parts, nearest), np.maximum(parts, nearest))
    ends += _ROOM * np.array([-1, 1, -1, 1])
    shown = ends - (ends[2] - ends[1] - _SEAM) * np.array([0, 0, 1, 1])
    real = ends * step
    axes.set_yscale(
        "function",
        functions=(lambda y: np.interp(y, real, shown), lambda y: np.interp(y, shown, real)),
    )
    ticks = [*np.arange(nearest[0], nearest[1] + 1), *np.arange(nearest[2], nearest[3] + 1)]
    axes.set(yticks=step * np.array(ticks), ylim=(real[0], real[3]))
    # A white band parts the lines and the spine, and two strokes mark it.
    axes.axhspan(real[1], real[2], xmin=-0.01, color="white", lw=0, zorder=3, clip_on=False)
    [strokes] = axes.plot([0, 0], real[1:3], transform=axes.get_yaxis_transform(), ls="", c="black")
    strokes.set(marker=[(-1, -0.4), (1, 0.4)], ms=7, mew=0.6, zorder=4, clip_on=False)
