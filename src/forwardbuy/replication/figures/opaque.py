"""A figure without transparency, for EPS, which would paint a faint band in its full colour."""

from typing import Any

import numpy as np
from matplotlib.artist import getp
from matplotlib.collections import Collection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text
from numpy.typing import NDArray

_COLOURS = {
    Line2D: ("color", "markerfacecolor", "markeredgecolor"),
    Patch: ("facecolor", "edgecolor"),
    Collection: ("facecolor", "edgecolor"),
    Text: ("color",),
}
_BEHIND_THE_GRID = 0.4  # matplotlib draws a grid at 0.5 or above.


def _on_white(colours: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return how rows of RGBA look on white paper. A colour that is wholly clear stays so."""
    opacity = colours[:, 3:]
    return np.hstack([1 - opacity * (1 - colours[:, :3]), opacity > 0])


def make_opaque(figure: Figure) -> None:
    """Give all that is translucent the colour that it has on white.

    Such an area goes behind the grid, so that it hides nothing which showed through it. Where two
    of them overlap, only the upper one shows.
    """
    for kind, names in _COLOURS.items():
        is_area = kind in (Patch, Collection)
        artists: list[Any] = figure.findobj(kind)
        for artist in artists:
            alpha = None if is_area else artist.get_alpha()  # An area's colours include it.
            colours = {name: to_rgba_array(getp(artist, name), alpha) for name in names}
            opacities = np.vstack(list(colours.values()))[:, 3]
            if np.isin(opacities, (0, 1)).all():
                continue
            artist.set_alpha(None)
            for name, rows in colours.items():
                if len(rows):
                    opaque = _on_white(rows)
                    artist.set(**{name: opaque if kind is Collection else tuple(opaque[0])})
            if is_area:
                artist.set_zorder(min(artist.get_zorder(), _BEHIND_THE_GRID))
