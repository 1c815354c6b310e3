"""Each policy's cost under each combination of a sweep."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from forwardbuy.model.names import BASELINE
from forwardbuy.replication.figures.commodities import commodity_panels
from forwardbuy.replication.figures.drawing import (
    RATIO_LABEL,
    TWO_LINE_RATIO_LABEL,
    is_narrow,
    page_width,
    policy_label,
    text_size,
)
from forwardbuy.replication.figures.wrapping import text_width, wrapped
from forwardbuy.style import GREY, house_style, legend_below, plain, policy_styles

_SHOWN = ["commodity", "policy", "risk_weight", "cost_ratio"]
_LINE, _GAP = 0.15, 0.1  # inches: a line of text, and the space between two keys' columns
_VALUES_SHARE = 0.5  # Of the page's width, beyond which the keys and values are wrapped.


def sweep_numbers(table: pd.DataFrame) -> pd.DataFrame:
    """Return the evaluation window's cost ratios, with each policy at its fixed k."""
    keys = table.columns[: table.columns.get_loc("commodity")]
    is_shown = table["is_fixed"] & (table["window"] == "evaluation") & (table["policy"] != BASELINE)
    return table.loc[is_shown, [*keys, *_SHOWN]]


@house_style()
def draw_sweep(numbers: pd.DataFrame, labels: Mapping[str, str]) -> Figure:
    """Draw a panel for each commodity, with a row for each combination beside its values."""
    keys = [name for name in numbers if name not in _SHOWN]
    numbers = numbers.assign(row=numbers.groupby(keys, sort=False).ngroup())
    combinations = numbers.drop_duplicates("row")[keys]
    width = _VALUES_SHARE * page_width() / len(keys)
    columns = {
        _heading(key, width): [wrapped(plain(value), width) for value in combinations[key]]
        for key in keys
    }
    lines = max(_lines(value) for values in columns.values() for value in values)
    label_height = 0.9 if is_narrow() else 0.65
    heading_height = _LINE * max(map(_lines, columns))
    height = label_height + heading_height + len(combinations) * (_LINE * lines + 0.04)
    figure, by_commodity = commodity_panels(numbers, height, legend_height=0)

    styles = _styles(numbers)
    for commodity, axes in by_commodity.items():
        _draw_rows(axes, numbers[numbers["commodity"] == commodity], styles, len(combinations))
        axes.set_title(plain(labels[commodity]))
        if (place := axes.get_subplotspec()) and place.is_first_col():
            _write_values(axes, columns)
    # The page grows by the legend, which may list any number of policies.
    legend_height = legend_below(figure, figure.axes[0])
    figure.set_figheight(figure.get_figheight() + legend_height + text_size(_GAP))
    return figure


def _lines(text: str) -> int:
    return text.count("\n") + 1


def _heading(key: str, width: float) -> str:
    """Return a key, broken after a dot or an underscore where it would be too wide."""
    lines = [""]
    for part in re.split(r"(?<=[._])", key):
        if lines[-1] and text_width(lines[-1] + part, "bold") > width:
            lines.append("")
        lines[-1] += part
    return "\n".join(lines)


def _styles(numbers: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """Return each policy's marker. Its label gives k, unless the sweep varies that."""
    styles = policy_styles(numbers["policy"])
    for policy, style in styles.items():
        weights = numbers.loc[numbers["policy"] == policy, "risk_weight"].unique()
        label = policy_label(policy, weights[0] if len(weights) == 1 else np.nan)
        style.update(label=wrapped(label, 0.75 * page_width()), ls="")
    return styles


def _draw_rows(
    axes: Axes, rows: pd.DataFrame, styles: Mapping[str, dict[str, Any]], count: int
) -> None:
    for row in range(count):
        if row % 2 == 0:
            axes.axhspan(row - 0.5, row + 0.5, color="#F2F2F2", lw=0, zorder=0)
        if row not in rows["row"].array:
            place = axes.get_yaxis_transform()
            axes.text(0.02, row, "No prices", transform=place, va="center", size="small", c=GREY)
    # A little apart within their row, so that equal costs hide no marker.
    offsets = np.linspace(-0.2, 0.2, len(styles))
    for offset, (policy, style) in zip(offsets, styles.items(), strict=True):
        points = rows[rows["policy"] == policy]
        axes.plot(points["cost_ratio"], points["row"] + offset, ms=3.5, **style)
    axes.axvline(100, color=GREY, lw=0.8, zorder=1.8, label=policy_label(BASELINE))
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    label = TWO_LINE_RATIO_LABEL if is_narrow() else RATIO_LABEL
    axes.set(xlabel=label, yticks=[], ylim=(count - 0.5, -0.5))
    axes.grid(axis="x")


def _write_values(axes: Axes, columns: Mapping[str, list[str]]) -> None:
    """Write a column of values under each heading, to the left of the panel."""
    left = 0.0
    for heading, values in reversed(list(columns.items())):
        widths = [text_width(line, "bold") for line in heading.splitlines()]
        widths += [text_width(line) for value in set(values) for line in value.splitlines()]
        left -= 72 * (max(widths) + text_size(_GAP))
        title = axes.annotate(heading, (0, 1), (left, 3), "axes fraction", "offset points")
        title.set(va="bottom", weight="bold", linespacing=1.1)
        for row, value in enumerate(values):
            place = axes.get_yaxis_transform()
            axes.annotate(
                value, (0, row), (left, 0), place, "offset points", va="center", linespacing=1.1
            )
