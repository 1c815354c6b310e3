"""One style for the buyer's charts and the researcher's figures."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from colorsys import hsv_to_rgb
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain, count, cycle
from typing import TYPE_CHECKING, Any

import matplotlib as mpl

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Okabe and Ito's palette. Markers and dashes repeat the distinction for print in grey.
BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
SKY, GREY = "#56B4E9", "#555555"
_KNOWN: dict[str, dict[str, Any]] = {
    "no_forward": {"label": "No forward buying", "color": GREY, "marker": "s", "ls": "-"},
    "golabi": {"label": "Golabi", "color": ORANGE, "marker": "^", "ls": "--"},
    "original": {"label": "Original", "color": GREEN, "marker": "D", "ls": "-."},
    "revised": {"label": "Revised", "color": BLUE, "marker": "o", "ls": "-"},
    "recommended": {"label": "Recommended", "color": VERMILION, "marker": "P", "ls": "-"},
}
_SPARE_COLOURS = ("#CC79A7", "#5D3A9B", "#8C510A", SKY, "#999933", "#882255")
_SPARE_DASHES = ((0, (5, 1)), (0, (1, 1)), (0, (4, 1, 1, 1, 1, 1)), (0, (2, 2)))

WIDTH = 6.5  # inches: a journal page's text width
FONT, FONT_SIZE = "STIXGeneral", 9

_SETTINGS: dict[Any, Any] = {
    "figure.figsize": (WIDTH, 4.8),
    "font.family": [FONT, "DejaVu Sans"],
    "mathtext.fontset": "stix",
    "font.size": FONT_SIZE,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # Searching for room above the axes is a seventh of the drawing time.
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": False,
    "grid.color": "#E4E4E4",
    "grid.linewidth": 0.5,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "lines.linewidth": 1.2,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "pdf.fonttype": 42,
    "savefig.dpi": 200,
    "svg.hashsalt": "forwardbuy",
    "timezone": "UTC",  # `rcdefaults` leaves this one as it is.
}
_TEXT_SIZES = [
    "font.size",
    "axes.titlesize",
    "xtick.labelsize",
    "ytick.labelsize",
    "legend.fontsize",
]
_is_in_use = ContextVar("is_in_use", default=False)
_labels: ContextVar[Mapping[str, str]] = ContextVar("labels")


@contextmanager
def house_style(changes: Mapping[Any, Any] | None = None) -> Iterator[None]:
    """Use matplotlib's defaults and our settings alone, and then put back the program's own.

    matplotlib reads its settings both when a figure is made and when it is saved, so a function
    that does either is decorated with `@house_style()`. Inside another such block, that block's
    `changes` stay.
    """
    with mpl.rc_context():
        if not _is_in_use.get():
            mpl.rcdefaults()
            mpl.rcParams.update(_SETTINGS)
        mpl.rcParams.update(changes or {})
        token = _is_in_use.set(True)
        try:
            yield
        finally:
            _is_in_use.reset(token)


def page_settings(width_mm: float, font: str, font_size: float) -> dict[str, Any]:
    """Return the changes to the house style that fit a figure to another page."""
    changes = {name: _SETTINGS[name] * font_size / FONT_SIZE for name in _TEXT_SIZES}
    changes["figure.figsize"] = (round(width_mm / 25.4, 9), 4.8)
    if font != FONT:
        family = re.sub(r"[\\:,-]", r"\\\g<0>", font)  # As in a fontconfig pattern.
        changes |= {
            "font.family": [font, "DejaVu Sans"],
            "mathtext.fontset": "custom",
            "mathtext.fallback": "stix",
            "mathtext.rm": family,
            "mathtext.cal": family,
            "mathtext.it": f"{family}:italic",
            "mathtext.bf": f"{family}:bold",
        }
    return changes


def plain(text: str) -> str:
    """Keep a user's text from being read as mathematics."""
    return text.replace("$", r"\$")


@contextmanager
def labelled(labels: Mapping[str, str]) -> Iterator[None]:
    """Within the block, show the policies of these names by these labels."""
    token = _labels.set(labels)
    try:
        yield
    finally:
        _labels.reset(token)


def policy_title(name: str) -> str:
    """Return a policy's label, or else its name as words."""
    return _labels.get({}).get(name) or name.replace("_", " ").capitalize()


def policy_styles(policies: Iterable[str]) -> dict[str, dict[str, Any]]:
    """Return each policy's label, colour, marker and dash, in order of first appearance.

    A policy without a fixed look takes the next spare one, so pass all that share a figure or page.
    """
    # Steps of the golden ratio never repeat a hue.
    colours = chain(_SPARE_COLOURS, (hsv_to_rgb(0.618034 * n % 1, 0.7, 0.7) for n in count()))
    spares = (
        {"color": colour, "marker": marker, "ls": dash}
        for colour, marker, dash in zip(colours, cycle("vX<p>*h"), cycle(_SPARE_DASHES))
    )
    return {
        name: {"label": plain(policy_title(name))} | (_KNOWN.get(name) or next(spares))
        for name in dict.fromkeys(policies)
    }


def legend_below(figure: Figure, axes: Axes, columns: int = 4) -> float:
    """Put one panel's legend under the whole figure, and return its height in inches.

    It has fewer columns if it would not fit.
    """
    entries = axes.get_legend_handles_labels()
    legend = figure.legend(*entries, loc="outside lower center", ncols=columns)
    with warnings.catch_warnings():
        # This only measures. A missing glyph is dealt with when the figure is saved.
        warnings.filterwarnings("ignore", r"Glyph \d+ .*missing from")
        extent = legend.get_window_extent()
    if columns > 1 and extent.width > figure.bbox.width:
        legend.remove()
        return legend_below(figure, axes, columns - 1)
    return float(extent.height / figure.dpi)
