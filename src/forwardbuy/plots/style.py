"""One style for every figure, and files whose bytes do not change between runs."""

from collections.abc import Iterable, Mapping
from colorsys import hsv_to_rgb
from itertools import chain, count, cycle, pairwise
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from forwardbuy.replication.analysis.summary import PAPER_WEIGHTS

WIDTH = 6.5  # inches: a journal page's text width
TALLEST = 8.5  # inches: a page, less the caption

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
RATIO_LABEL = "Total cost (% of no forward buying)"
TWO_LINE_RATIO_LABEL = RATIO_LABEL.replace(" (", "\n(")

mpl.rcParams.update(
    {
        "font.family": ["STIXGeneral", "DejaVu Sans"],
        "mathtext.fontset": "stix",
        "font.size": 9,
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
    }
)


def panels(rows: int, columns: int, height: float, **sharing: Any) -> tuple[Figure, Any]:
    """Return a page-wide figure and its two-dimensional array of axes."""
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **sharing)


def plain(text: str) -> str:
    """Keep a user's text from being read as mathematics."""
    return text.replace("$", r"\$")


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
        name: {"label": plain(name.replace("_", " ").capitalize())}
        | (_KNOWN.get(name) or next(spares))
        for name in dict.fromkeys(policies)
    }


def policy_label(policy: str, risk_weight: float = np.nan) -> str:
    """Return a policy's name, with its k if it has one."""
    label = str(policy_styles([policy])[policy]["label"])
    return label if np.isnan(risk_weight) else f"{label}, $k$ = {risk_weight:g}"


def choice_label(choice: str, weights: pd.DataFrame) -> str:
    """Name a choice of k; the fixed one is the paper's only while the config leaves it so."""
    fixed = weights[weights["choice"] == "published"].set_index("policy")["risk_weight"]
    if choice == "published" and any(fixed[name] != k for name, k in PAPER_WEIGHTS.items()):
        return "Configured"
    return choice.replace("_", "-").capitalize()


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


def legend_below(figure: Figure, axes: Axes, columns: int = 4) -> None:
    """Put one panel's legend under the whole figure, in fewer columns if it would not fit."""
    entries = axes.get_legend_handles_labels()
    legend = figure.legend(*entries, loc="outside lower center", ncols=columns)
    if columns > 1 and legend.get_window_extent().width > figure.bbox.width:
        legend.remove()
        legend_below(figure, axes, columns - 1)


def save(figure: Figure, paths: Iterable[str | Path]) -> None:
    """Write a figure to each path, as PDF or PNG, with no date in the file."""
    # Laid out once, so that both formats show the same picture.
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine("none")
    for path in map(Path, paths):
        figure.savefig(path, metadata={"CreationDate": None} if path.suffix == ".pdf" else None)
