"""The specification curve: the results under every reading of the paper."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from forwardbuy.replication.analysis.claims import paper_numbers
from forwardbuy.replication.figures.drawing import (
    panels,
)
from forwardbuy.replication.studies.readings import CHOICES
from forwardbuy.style import (
    BLUE,
    GREY,
    ORANGE,
    VERMILION,
    house_style,
    legend_below,
)

_CURVES = {
    "wti_ratio_revised": "WTI: revised policy's cost\n(% of no forward buying)",
    "wti_anova_f": "WTI:\none-way ANOVA's $F$",
    "aluminium_anova_f": "Aluminium:\none-way ANOVA's $F$",
}
_NAMES = {"holding_base": "Base of $h$", "golabi_nesting": "Golabi", "aluminium_unit": "Aluminium"}


@house_style()
def specification_curve(ranking: pd.DataFrame, claims: pd.DataFrame) -> Figure:
    """Sort the readings by each result in turn."""
    curves = {column: title for column, title in _CURVES.items() if column in ranking}
    options = [(choice, value) for choice, values in CHOICES.items() for value in values]
    figure, (tops, bottoms) = panels(2, len(curves), 5.4, sharex=True, height_ratios=[1, 1.5])
    places = np.arange(1, len(ranking) + 1)
    for top, bottom, (column, title) in zip(tops, bottoms, curves.items(), strict=True):
        rows = ranking.sort_values(column, kind="stable")
        commodity, measure = column.split("_", 1)
        paper = paper_numbers(claims, commodity)
        holds = (rows[f"{commodity}_revised_then_original"] == "yes").to_numpy()
        marks = {
            "Revised is cheapest, then original": (holds, BLUE, "o"),
            "Another order": (~holds, ORANGE, "x"),
        }
        for label, (chosen, colour, marker) in reversed(marks.items()):
            top.plot(
                places[chosen],
                rows[column][chosen],
                marker,
                color=colour,
                ms=2.2,
                mew=0.5,
                label=label,
            )
        if measure in paper:
            top.axhline(paper[measure], color=VERMILION, lw=0.9, label="The paper's value")
            top.set_yscale("log")
            top.yaxis.set_major_formatter("{x:g}")
        else:
            top.axhline(100, color=GREY, lw=0.6)
        top.set_title(title, size=8.5)
        for line, (choice, value) in enumerate(options):
            if list(CHOICES).index(choice) % 2:
                bottom.axhspan(line - 0.5, line + 0.5, color="#F0F0F0", lw=0)
            bottom.vlines(places[rows[choice] == value], line - 0.3, line + 0.3, GREY, lw=0.35)
        bottom.set(ylim=(len(options) - 0.5, -0.5), yticks=[], xlabel="Readings, sorted")
    labels = [
        f"{_NAMES.get(choice, choice.capitalize())}: "
        + ({True: "yes", False: "no"}.get(value) or value.replace("_", " "))
        for choice, value in options
    ]
    bottoms[0].set_yticks(range(len(options)), labels)
    legend_below(figure, tops[-1])
    return figure
