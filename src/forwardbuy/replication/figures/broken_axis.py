"""Cut an empty stretch out of a vertical axis, when a far value would flatten the others."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from forwardbuy.model.arrays import Array

_EMPTY = 0.6  # The share of the range that one gap must take.
_DETAIL = 1e-4  # A smaller share outside the gap is no detail worth the cut.
_ROOM, _SEAM = 0.4, 0.3  # In ticks: what stays on each side of the cut, and the cut's own height.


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
