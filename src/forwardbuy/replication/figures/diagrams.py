"""Figures 1 to 3: the two ordering algorithms, and the monthly loop.

Lengths are in inches at the reports' font size, so that a diagram grows with its font.
"""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from forwardbuy.replication.figures.drawing import is_narrow, page_width, text_size
from forwardbuy.replication.figures.wrapping import text_width, wrapped
from forwardbuy.style import BLUE, GREEN, GREY, house_style

_LINE, _EDGE = 0.22, 0.05


def _width() -> float:
    return page_width() / text_size(1)


def _canvas(height: float) -> tuple[Figure, Axes]:
    """Return a figure whose coordinates start at the top left."""
    figure = Figure(figsize=(page_width(), text_size(height)))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, _width()), ylim=(height, 0))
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
    """Stack boxes, each with a heading and its sentences."""
    gap, padding = 0.24, 0.14
    left, indent = (_EDGE, 0.0) if is_narrow() else (max(_EDGE, _width() / 2 - 2.5), 0.2)
    width = _width() - 2 * left
    room = 0.94 * text_size(width - 2 * padding - indent)  # Letters come out wider in pixels.
    boxes = [
        [(line, 0.0, "bold") for line in wrapped(heading, room, "bold").splitlines()]
        + [(line, indent, "normal") for line in wrapped("\n".join(sentences), room).splitlines()]
        for heading, *sentences in steps
    ]
    heights = [len(lines) * _LINE + padding for lines in boxes]
    figure, axes = _canvas(sum(heights) + gap * (len(boxes) - 1) + 2 * _EDGE)
    top = _EDGE
    for number, (lines, height) in enumerate(zip(boxes, heights, strict=True)):
        if number:
            _arrow(axes, (_width() / 2, top - gap), (_width() / 2, top))
        _box(axes, left, top, width, height, colour)
        for row, (line, inset, weight) in enumerate(lines, start=1):
            axes.text(left + padding + inset, top + row * _LINE, line, weight=weight)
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


_STAGES = [
    ("See the price", "$p_i$, with stock", "$I_{i-1}$ on hand"),
    ("Forecast", r"means $\bar{p}_t$ and", r"covariance $\Sigma$"),
    ("Order", "$Q_i$ by Figure 1 or 3;", "pay $p_i Q_i$"),
    ("Meet demand", "use $D_i$; no", "shortage allowed"),
    ("Carry stock", "$I_i = I_{i-1} + Q_i - D_i$;", "pay $h I_i$"),
]
_START, _STOP = "Start: $i = 1$, $I_0 = 0$", "Stop if $i = N$"
_REPEAT = "If $i < N$, go on to month $i + 1$"


def _loop_in_a_row(width: float, gap: float) -> Figure:
    figure, axes = _canvas(1.85)
    top, bottom = 0.45, 1.3
    centres = [_EDGE + width / 2 + place * (width + gap) for place in range(len(_STAGES))]
    for centre, (heading, *lines) in zip(centres, _STAGES, strict=True):
        _box(axes, centre - width / 2, top, width, bottom - top, BLUE)
        axes.text(centre, top + 0.24, heading, ha="center", weight="bold")
        axes.text(centre, top + 0.56, "\n".join(lines), ha="center", va="center", linespacing=1.3)
    middle = (top + bottom) / 2
    for centre in centres[1:]:
        _arrow(axes, (centre - width / 2 - gap, middle), (centre - width / 2, middle))
    first, last = centres[0], centres[-1]
    _arrow(axes, (last, bottom), (last, 1.58), (first, 1.58), (first, bottom))
    axes.text(_width() / 2, 1.75, _REPEAT, ha="center")
    _arrow(axes, (first, 0.23), (first, top))
    axes.text(first, 0.17, _START, ha="center")
    _arrow(axes, (last, top), (last, 0.23))
    axes.text(last, 0.17, _STOP, ha="center")
    return figure


def _loop_in_a_column() -> Figure:
    height, gap, first = 0.62, 0.2, 0.43
    tops = [first + place * (height + gap) for place in range(len(_STAGES))]
    end = tops[-1] + height
    figure, axes = _canvas(end + first)
    width = min(_width() - 0.7, 2.4)
    centre = _width() / 2 - 0.2
    for top, (heading, *lines) in zip(tops, _STAGES, strict=True):
        _arrow(axes, (centre, top - gap), (centre, top))
        _box(axes, centre - width / 2, top, width, height, BLUE)
        axes.text(centre, top + 0.2, heading, ha="center", weight="bold")
        text = wrapped(" ".join(lines), text_size(width - 0.1))
        axes.text(centre, top + 0.41, text, ha="center", va="center")
    axes.text(centre, first - gap - 0.06, _START, ha="center")
    _arrow(axes, (centre, end), (centre, end + gap))
    axes.text(centre, end + gap + 0.14, _STOP, ha="center")
    right, low, high = centre + width / 2, end - height / 2, first + height / 2
    _arrow(axes, (right, low), (right + 0.25, low), (right + 0.25, high), (right, high))
    axes.text(right + 0.3, (low + high) / 2, _REPEAT, rotation=90, va="center")
    return figure


@house_style()
def monthly_loop() -> Figure:
    """Draw Figure 2: in a row if its words fit, and otherwise in a column."""
    gap = 0.175
    width = (_width() - 2 * _EDGE + gap) / len(_STAGES) - gap
    widest = max(text_width(line) for stage in _STAGES for line in stage)
    return _loop_in_a_row(width, gap) if widest < text_size(width) else _loop_in_a_column()
