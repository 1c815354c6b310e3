"""How the revised policy's cost in real time moves with the start of the history."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from forwardbuy.replication.figures.commodities import commodity_panels, one_table
from forwardbuy.replication.figures.drawing import RATIO_LABEL, is_narrow
from forwardbuy.replication.figures.estimates import error_bars
from forwardbuy.replication.figures.holding import BASE_STYLES, CONFIGURED_STYLE
from forwardbuy.style import GREY, house_style, plain

_SHIFTS = {"tuning": -0.24, "study": 0.0, "evaluation": 0.24}  # Of the gap between two starts.


def history_numbers(
    history: Mapping[str, pd.DataFrame], configured_starts: Mapping[str, str], configured_base: str
) -> pd.DataFrame:
    """Return every commodity's rows, with the config's start and base marked."""
    table = one_table(history)
    has_start = table["history_start"] == table["commodity"].map(configured_starts)
    return table.assign(is_configured=has_start & (table["holding_base"] == configured_base))


@house_style()
def draw_history(numbers: pd.DataFrame, labels: Mapping[str, str]) -> Figure:
    """Draw a panel for each commodity, with a point and its interval for each start and base."""
    figure, by_commodity = commodity_panels(numbers, 2.5, 1.1 if is_narrow() else 0.6)
    for commodity, axes in by_commodity.items():
        _draw_starts(axes, numbers[numbers["commodity"] == commodity])
        axes.set(title=plain(labels[commodity]), ylabel=RATIO_LABEL)
    columns = 1 if is_narrow() else 2
    figure.legend(handles=_legend_entries(numbers), loc="outside lower center", ncols=columns)
    return figure


def _draw_starts(axes: Axes, table: pd.DataFrame) -> None:
    starts = sorted(set(table["history_start"]))
    places = table["history_start"].map(starts.index) + table["holding_base"].map(_SHIFTS)
    table = table.assign(place=places)
    axes.axhline(100, color=GREY, lw=0.8)
    for base, rows in table.groupby("holding_base"):
        style: dict[str, Any] = BASE_STYLES[base] | {"ls": "", "ms": 3.5, "elinewidth": 0.7}
        axes.errorbar(rows["place"], rows["cost_ratio"], error_bars(rows), **style)
    axes.plot("place", "cost_ratio", data=table[table["is_configured"]], **CONFIGURED_STYLE)
    # A start that is not a January has its month on a second line.
    names = [start.removesuffix("-01").replace("-", "\n-") for start in starts]
    axes.set_xticks(range(len(starts)), names)
    axes.set(xlabel="Start of the history", xlim=(-0.6, len(starts) - 0.4))
    axes.grid(axis="y")


def _legend_entries(numbers: pd.DataFrame) -> list[Line2D]:
    entries = []
    for base in _SHIFTS:
        label = f"$h$ from the {BASE_STYLES[base]['label'].lower()}"
        style: dict[str, Any] = BASE_STYLES[base] | {"label": label, "ls": ""}
        entries.append(Line2D([], [], **style))
    entries.append(Line2D([], [], color=GREY, lw=0.8, label="No forward buying"))
    if numbers["low"].notna().any():
        label = "95% interval, over the months"
        entries.append(Line2D([], [], color=GREY, marker="|", ms=9, mew=0.7, ls="", label=label))
    if numbers["is_configured"].any():
        entries.append(Line2D([], [], **CONFIGURED_STYLE, label="As configured"))
    return entries
