"""The specification curve: the results under every reading of the paper."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from forwardbuy.replication.figures.drawing import is_narrow, panels
from forwardbuy.replication.tables.other_figures import READING_COLUMNS
from forwardbuy.style import BLUE, GREY, ORANGE, VERMILION, house_style, legend_below

_CURVES = {
    ("wti", "ratio_revised"): "WTI: revised policy's cost\n(% of no forward buying)",
    ("wti", "anova_f"): "WTI:\none-way ANOVA's $F$",
    ("aluminium", "anova_f"): "Aluminium:\none-way ANOVA's $F$",
}
_NAMES = {"holding_base": "Base of $h$", "golabi_nesting": "Golabi", "aluminium_unit": "Aluminium"}

_Option = tuple[str, Any]  # One of a reading's choices, and a value that it can take.


def readings_numbers(
    ranking: pd.DataFrame, papers: Mapping[str, Mapping[str, float]]
) -> pd.DataFrame:
    """Return each curve's value under each reading. `papers` is by commodity and measure."""
    curves = [
        ranking[list(READING_COLUMNS)].assign(
            commodity=commodity,
            measure=measure,
            value=ranking[f"{commodity}_{measure}"],
            revised_then_original=ranking[f"{commodity}_revised_then_original"] == "yes",
            paper=papers[commodity].get(measure, np.nan),
        )
        for commodity, measure in _CURVES
        if f"{commodity}_{measure}" in ranking
    ]
    return pd.concat(curves, ignore_index=True)


@house_style()
def draw_readings(numbers: pd.DataFrame) -> Figure:
    """Sort the readings by each result in turn, and mark their choices below."""
    tables = dict(list(numbers.groupby(["commodity", "measure"])))
    curves = [curve for curve in _CURVES if curve in tables]
    options = [
        (choice, value)
        for choice, column in READING_COLUMNS.items()
        for value in column.order(numbers[choice].unique().tolist())
    ]
    if is_narrow():
        ratios = [1, 2.4] * len(curves)
        height = 0.6 + 3.6 * len(curves)
        figure, grid = panels(len(ratios), 1, height, sharex=True, height_ratios=ratios)
        grid = grid.reshape(-1, 2).T
    else:
        figure, grid = panels(2, len(curves), 5.4, sharex=True, height_ratios=[1, 1.5])
    for (top, bottom), curve in zip(grid.T, curves, strict=True):
        rows = tables[curve].sort_values(["value", *READING_COLUMNS])
        rows = rows.assign(place=np.arange(1, len(rows) + 1))
        _draw_curve(top, rows)
        top.set_title(_CURVES[curve], size="medium")
        _draw_choices(bottom, rows, options)
    legend_below(figure, grid[0, -1])
    return figure


def _draw_curve(axes: Axes, rows: pd.DataFrame) -> None:
    holds = rows["revised_then_original"]
    marks = {
        "Another order": (rows[~holds], ORANGE, "x"),
        "Revised is cheapest, then original": (rows[holds], BLUE, "o"),
    }
    for label, (chosen, colour, marker) in marks.items():
        style: dict[str, Any] = {"color": colour, "ms": 2.2, "mew": 0.5, "label": label}
        axes.plot(chosen["place"], chosen["value"], marker, **style)
    paper = rows["paper"].iloc[0]
    if np.isnan(paper):
        axes.axhline(100, color=GREY, lw=0.6)
    else:
        axes.axhline(paper, color=VERMILION, lw=0.9, label="The paper's value")
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter("{x:g}")


def _option_label(choice: str, value: Any) -> str:
    words = {True: "yes", False: "no"}.get(value) or value.replace("_", " ")
    return f"{_NAMES.get(choice, choice.capitalize())}: {words}"


def _draw_choices(axes: Axes, rows: pd.DataFrame, options: list[_Option]) -> None:
    for line, (choice, value) in enumerate(options):
        if list(READING_COLUMNS).index(choice) % 2:
            axes.axhspan(line - 0.5, line + 0.5, color="#F0F0F0", lw=0)
        places = rows.loc[rows[choice] == value, "place"]
        axes.vlines(places, line - 0.3, line + 0.3, GREY, lw=0.35)
    axes.set_yticks(range(len(options)), [_option_label(*option) for option in options])
    axes.set(ylim=(len(options) - 0.5, -0.5), xlabel="Readings, sorted")
    axes.label_outer(remove_inner_ticks=True)
