"""Figures 1 to 3: the two ordering algorithms, and the monthly loop."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from forwardbuy.style import BLUE, GREEN, GREY, WIDTH, house_style

_LINE = 0.25  # inches


def _canvas(height: float) -> tuple[Figure, Axes]:
    """Return a figure whose coordinates are inches from the top left."""
    figure = Figure(figsize=(WIDTH, height))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(height, 0))
    axes.set_axis_off()
    return figure, axes


def _box(axes: Axes, left: float, top: float, width: float, height: float, colour: str) -> None:
    style = "round,pad=0,rounding_size=0.05"
    axes.add_patch(
        FancyBboxPatch((left, top), width, height, style, fc=(colour, 0.06), ec=colour, lw=0.9)
    )


def _arrow(axes: Axes, *points: tuple[float, float]) -> None:
    axes.plot(*zip(*points[:-1], strict=True), color=GREY, lw=0.9)
    head = {"arrowstyle": "-|>", "color": GREY, "lw": 0.9, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", points[-1], points[-2], arrowprops=head)


def _steps(steps: Sequence[Sequence[str]], colour: str) -> Figure:
    """Stack boxes, each with a heading and its lines."""
    gap, padding = 0.24, 0.16
    figure, axes = _canvas(sum(len(step) * _LINE + padding + gap for step in steps) - gap + 0.1)
    top = 0.05
    for number, (heading, *lines) in enumerate(steps):
        if number:
            _arrow(axes, (WIDTH / 2, top - gap), (WIDTH / 2, top))
        height = (len(lines) + 1) * _LINE + padding
        _box(axes, 0.5, top, WIDTH - 1, height, colour)
        axes.text(0.65, top + _LINE, heading, weight="bold", size=10)
        for row, line in enumerate(lines, start=2):
            axes.text(0.9, top + row * _LINE, line, size=10)
        top += height + gap
    return figure


@house_style()
def original_algorithm() -> Figure:
    """Draw Figure 1."""
    plan = [
        "Step 1. Plan each coming month",
        r"For $j = i+1, \ldots, i+n$, take the demand not yet bought, $d_j = D_j - q_j$.",
        r"Solve IM$(i,j)$ for the purchases $(x_i^j, \ldots, x_j^j)$ that meet it.",
    ]
    order = [
        "Step 2. Order, and reserve what was bought",
        r"Order $Q_i = (D_i - q_i) + x_i^{i+1} + \cdots + x_i^{i+n}$.",
        r"For each $j$, raise the stock reserved for that month: $q_j \leftarrow q_j + x_i^j$.",
    ]
    return _steps([plan, order], GREEN)


@house_style()
def revised_algorithm() -> Figure:
    """Draw Figure 3."""
    plan = [
        "Step 1. Plan each coming month, with no stock reserved",
        r"For $j = i+1, \ldots, i+n$, take the whole demand $D_j$.",
        r"Solve SM$(i,j)$ for the purchases $(x_i^j, \ldots, x_j^j)$ and the stock $z_j$ to use.",
    ]
    order = [
        "Step 2. Order up to what the plans hold",
        r"Add up what should be held for later: $R = \Sigma_j\,(x_i^j + z_j)$.",
        r"If $R \geq I_{i-1} - D_i$, order $Q_i = D_i + R - I_{i-1}$. Otherwise order nothing.",
    ]
    return _steps([plan, order], BLUE)


@house_style()
def monthly_loop() -> Figure:
    """Draw Figure 2."""
    stages = [
        ("See the price", "$p_i$, with stock\n$I_{i-1}$ on hand"),
        ("Forecast", "means $\\bar{p}_t$ and\ncovariance $\\Sigma$"),
        ("Order", "$Q_i$ by Figure 1 or 3;\npay $p_i Q_i$"),
        ("Meet demand", "use $D_i$; no\nshortage allowed"),
        ("Carry stock", "$I_i = I_{i-1} + Q_i - D_i$;\npay $h I_i$"),
    ]
    figure, axes = _canvas(1.85)
    width, gap, top, bottom = 1.14, 0.175, 0.45, 1.3
    centres = [0.05 + width / 2 + place * (width + gap) for place in range(len(stages))]
    for centre, (heading, text) in zip(centres, stages, strict=True):
        _box(axes, centre - width / 2, top, width, bottom - top, BLUE)
        axes.text(centre, top + 0.24, heading, ha="center", weight="bold", size=10)
        axes.text(centre, top + 0.56, text, ha="center", va="center", linespacing=1.3)
    middle = (top + bottom) / 2
    for centre in centres[1:]:
        _arrow(axes, (centre - width / 2 - gap, middle), (centre - width / 2, middle))
    first, last = centres[0], centres[-1]
    _arrow(axes, (last, bottom), (last, 1.58), (first, 1.58), (first, bottom))
    axes.text(WIDTH / 2, 1.75, r"If $i < N$, go on to month $i + 1$", ha="center")
    _arrow(axes, (first, 0.23), (first, top))
    axes.text(first, 0.17, "Start: $i = 1$, $I_0 = 0$", ha="center")
    _arrow(axes, (last, top), (last, 0.23))
    axes.text(last, 0.17, "Stop if $i = N$", ha="center")
    return figure
