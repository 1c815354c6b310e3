"""Figures 8 and 13: the spread of total cost over the grid of k, and how much of it is noise."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from forwardbuy.replication.analysis.summary import varies
from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.figures.drawing import money_unit, panels
from forwardbuy.replication.figures.risk_weights import (
    compared_rows,
    draw_over_weights,
    fit_vertical_axis,
    is_revised_at,
    mark_papers_lowest,
)
from forwardbuy.replication.figures.variance_noise import (
    FEWEST_REPLICATES,
    margin,
    variance_terms,
    variation_terms,
)
from forwardbuy.replication.figures.wrapping import wrapped
from forwardbuy.style import BLUE, house_style, legend_below, policy_styles

_STYLES = policy_styles(POLICIES)
_TERMS = {"variance": variance_terms, "variation": variation_terms}


def weight_variance_numbers(
    summary: pd.DataFrame,
    weights: pd.DataFrame,
    costs: pd.DataFrame,
    replicates: int,
    reported: Mapping[str, float],
) -> pd.DataFrame:
    """Return each variance and coefficient of variation, with its margin and Park's lowest k.

    A margin is that of the gap to `no_forward`, and on its own row that of its value. `summary`
    covers all the `replicates`; in a large run `costs` has only the first.
    """
    keys = ["policy", "risk_weight"]
    numbers = compared_rows(summary, weights)[[*keys, *_TERMS]]
    rows = numbers[keys].reset_index(names="row").merge(costs, on=keys)
    baseline, *others = rows.pivot_table("total_cost", "row", "replicate").to_numpy()
    has_spread = varies(baseline, baseline.mean())
    for column, terms in _TERMS.items():
        margins = [np.nan] * len(numbers)
        if not has_spread:
            numbers[column] = 0.0  # With fixed demand, all that is left is rounding.
        elif len(baseline) >= FEWEST_REPLICATES:
            gaps = [terms(totals) - terms(baseline) for totals in others]
            margins = [margin(each, replicates) for each in (terms(baseline), *gaps)]
        numbers[f"{column}_margin"] = margins
        lowest = reported.get(f"least_{column}_weight", np.nan)
        numbers[f"paper_least_{column}"] = is_revised_at(numbers, lowest)
    return numbers


def _draw_noise(axes: Axes, numbers: pd.DataFrame, column: str) -> None:
    """Draw a band round `revised`, and to its right a bar on each other policy's line."""
    revised = numbers[numbers["policy"] == "revised"]
    values, margins = revised[column].to_numpy(), revised[f"{column}_margin"].to_numpy()
    # The band runs a little past the end points, so that a lone k has one too.
    places = np.arange(len(revised))
    along = np.array([-0.2, *places, places[-1] + 0.2])
    low, high = (np.interp(along, places, values + side * margins) for side in (-1, 1))
    label = "95% interval of the gap to\nno forward buying"
    axes.fill_between(along, low, high, color=BLUE, alpha=0.15, lw=0, label=label)
    for offset, policy in enumerate(("golabi", "original")):
        row = numbers[numbers["policy"] == policy]
        bar = {"color": _STYLES[policy]["color"], "lw": 1, "capsize": 1.5}
        axes.errorbar(
            [places[-1] + 0.45 + 0.3 * offset], row[column], row[f"{column}_margin"], **bar
        )


@house_style()
def draw_weight_variance(numbers: pd.DataFrame, unit: str) -> Figure:
    """Draw the variance and the coefficient of variation of total cost."""
    figure, [row] = panels(1, 2, 3.6, stacked_height=6.2)
    baseline = numbers.iloc[0]
    has_spread, has_margins = baseline["variance"] > 0, numbers["variance_margin"].notna().all()
    mean_cost = 100 * np.sqrt(baseline["variance"]) / baseline["variation"] if has_spread else 0
    divisor, money = money_unit(unit, mean_cost)
    scaled = numbers.copy()
    scaled[["variance", "variance_margin"]] /= divisor**2
    labels = {
        "variance": "Variance of total cost,\n" + wrapped(f"({money})$^2$", 1.7),
        "variation": "Coefficient of variation (%)",
    }
    for axes, (column, label) in zip(row, labels.items(), strict=True):
        draw_over_weights(axes, scaled, column)
        mark_papers_lowest(axes, scaled, column, f"paper_least_{column}")
        values = scaled[column].to_numpy(float)
        if has_margins:
            _draw_noise(axes, scaled, column)
            axes.margins(x=0.02)
            axes.set_ylabel(label)  # Unbroken, since a break would cut the band.
        else:
            fit_vertical_axis(axes, values, label)
        if not has_spread:
            axes.set(ylim=(-0.1, 1), yticks=[0])

    if has_margins:
        variance, variation = (baseline[f"{name}_margin"] / baseline[name] for name in _TERMS)
        note = (
            f"With no forward buying, the variance itself is uncertain by ±{variance:.1%} of its "
            f"value, and the coefficient by ±{variation:.1%}."
        )
    elif has_spread:
        note = f"With under {FEWEST_REPLICATES} replicates the noise cannot be estimated."
    else:
        note = "Demand is fixed, so total cost does not vary."
    figure.suptitle(wrapped(note, 0.95 * figure.get_figwidth()), size="medium")
    figure.align_ylabels()
    legend_below(figure, row[0], 3)
    return figure
