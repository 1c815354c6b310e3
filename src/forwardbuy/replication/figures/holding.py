"""How the revised policy's cost moves with the holding cost."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, PercentFormatter

from forwardbuy.replication.figures.commodities import commodity_panels, one_table
from forwardbuy.replication.figures.drawing import RATIO_LABEL, is_narrow
from forwardbuy.style import BLUE, GREEN, GREY, ORANGE, house_style, plain

BASE_STYLES: dict[str, dict[str, Any]] = {
    "study": {"label": "Mean price of the whole study", "color": BLUE, "marker": "o"},
    "tuning": {"label": "Mean price of the tuning window", "color": ORANGE, "marker": "^"},
    "evaluation": {"label": "Mean price of the evaluation window", "color": GREEN, "marker": "s"},
}
_FITS: dict[str, dict[str, Any]] = {
    "real_time": {"label": "Fitted in real time", "ls": "-"},
    "in_sample": {"label": "Fitted in sample (sees the future)", "ls": "--", "mfc": "white"},
}
CONFIGURED_STYLE: dict[str, Any] = {
    "marker": "o",
    "ms": 9,
    "mfc": "none",
    "color": "black",
    "ls": "",
}
_BREAK_EVEN: dict[str, Any] = {"marker": "x", "ms": 6, "mew": 1.3, "color": "black", "ls": ""}


def holding_numbers(
    holding: Mapping[str, pd.DataFrame],
    break_even: Mapping[str, pd.DataFrame],
    configured_base: str,
    configured_rate: float,
) -> pd.DataFrame:
    """Return the cost ratios, with the break-even rate in real time on the configured base."""
    curve = ["commodity", "fit", "holding_base"]
    rates = one_table(break_even)
    is_marked = (rates["fit"] == "real_time") & (rates["holding_base"] == configured_base)
    marked = rates.loc[is_marked, [*curve, "break_even_rate"]]
    table = one_table(holding).merge(marked, on=curve, how="left")
    has_base = table["holding_base"] == configured_base
    return table.assign(is_configured=has_base & (table["holding_rate"] == configured_rate))


@house_style()
def draw_holding(numbers: pd.DataFrame, labels: Mapping[str, str]) -> Figure:
    """Draw a panel for each commodity, with a line for each fit and base."""
    figure, by_commodity = commodity_panels(numbers, 2.7, 1.4 if is_narrow() else 0.8)
    for commodity, axes in by_commodity.items():
        rows = numbers[numbers["commodity"] == commodity]
        _draw_curves(axes, rows)
        axes.plot(
            "holding_rate", "cost_ratio", data=rows[rows["is_configured"]], **CONFIGURED_STYLE
        )
        for rate in rows["break_even_rate"].dropna().unique():
            _mark_break_even(axes, rate)
        axes.set(title=plain(labels[commodity]), ylabel=RATIO_LABEL)
    columns = 1 if is_narrow() else 3
    figure.legend(handles=_legend_entries(numbers), loc="outside lower center", ncols=columns)
    return figure


def _draw_curves(axes: Axes, table: pd.DataFrame) -> None:
    axes.axhline(100, color=GREY, lw=0.8)
    for (fit, base), curve in table.groupby(["fit", "holding_base"]):
        style = BASE_STYLES[base] | _FITS[fit]
        axes.plot(curve["holding_rate"], curve["cost_ratio"], **style, ms=3.5, mew=0.8, lw=1)
    axes.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0, symbol=""))
    axes.set(xlabel="Yearly holding cost (% of the mean price)", xlim=(0, None))
    bottom, top = axes.get_ylim()
    axes.set_ylim(bottom, top + 0.12 * (top - bottom))  # Room for the break-even rate.
    axes.grid(axis="y")


def _mark_break_even(axes: Axes, rate: float) -> None:
    """Mark where the cost reaches 100, and give the rate at the top."""
    axes.plot(rate, 100, **_BREAK_EVEN)
    axes.annotate(
        f"{rate:.1%}",
        (rate, 100),
        xytext=(rate, 0.97),
        textcoords=("data", "axes fraction"),
        ha="center",
        va="top",
        size="small",
        arrowprops={"arrowstyle": "-", "ls": ":", "lw": 0.7, "shrinkB": 4},
    )


def _legend_entries(numbers: pd.DataFrame) -> list[Line2D]:
    """Return the entries in three groups: the bases, the fits and the marks."""
    bases = [Line2D([], [], **style, ls="") for style in BASE_STYLES.values()]
    fits = [Line2D([], [], **style, color=GREY, marker="o", lw=1) for style in _FITS.values()]
    entries = [*bases, *fits, Line2D([], [], color=GREY, lw=0.8, label="No forward buying")]
    if numbers["is_configured"].any():
        entries.append(Line2D([], [], **CONFIGURED_STYLE, label="As configured"))
    if numbers["break_even_rate"].notna().any():
        entries.append(Line2D([], [], **_BREAK_EVEN, label="Break-even in real time"))
    return entries
