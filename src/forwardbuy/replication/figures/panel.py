"""The policies' cost ratios on many more commodities."""

from textwrap import fill

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from forwardbuy.model.names import FORESIGHT
from forwardbuy.replication.figures.drawing import RATIO_LABEL, TALLEST, panels
from forwardbuy.replication.figures.estimates import ESTIMATE, error_bars
from forwardbuy.style import GREY, house_style, policy_styles

_GROUPS = {"imf": "IMF commodities", "fuels": "EIA fuels"}


def panel_numbers(panel: pd.DataFrame) -> pd.DataFrame:
    """Return each series' cost ratio, and their mean with its interval and months.

    Perfect foresight is left out, since it would stretch the axis.
    """
    columns = ["group", "span", "policy", "series", *ESTIMATE, "first", "last"]
    table = panel.reindex(columns=columns)
    table = table[table["group"].isin(_GROUPS) & (table["policy"] != FORESIGHT)]
    is_mean = table["series"] == "mean"
    return table.assign(
        **{name: table[name].where(is_mean) for name in ("low", "high", "first", "last")}
    )


@house_style()
def draw_panel(numbers: pd.DataFrame) -> Figure:
    """Draw a row for each group of series, and a column for each span."""
    groups = [group for group in _GROUPS if group in set(numbers["group"])]
    styles = policy_styles(numbers["policy"])
    labels = [fill(style["label"], 20) for style in styles.values()]
    height = min(0.6 + (0.75 + 0.25 * len(styles)) * len(groups), TALLEST)
    figure, grid = panels(len(groups), 2, height, sharex=True, sharey=True)
    for row, group in zip(grid, groups, strict=True):
        for axes, span in zip(row, ("design", "later"), strict=True):
            rows = numbers[(numbers["group"] == group) & (numbers["span"] == span)]
            for place, policy in enumerate(styles):
                by_series = rows[rows["policy"] == policy].set_index("series")
                if by_series.empty:
                    continue
                ratios, mean = by_series["cost_ratio"].drop("mean"), by_series.loc[["mean"]]
                jitter = 0.3 * np.sin(2.4 * np.arange(len(ratios)))
                colour = styles[policy]["color"]
                axes.plot(ratios, place + jitter, "o", color=colour, ms=2.5, mew=0, alpha=0.75)
                diamond = {"fmt": "D", "color": "black", "ms": 3.5, "lw": 1, "capsize": 2}
                axes.errorbar(mean["cost_ratio"], [place], xerr=error_bars(mean), **diamond)
                axes.set_title(f"{_GROUPS[group]}, {mean['first'].item()} to {mean['last'].item()}")
            axes.axvline(100, color=GREY, lw=0.6)
            axes.set_yticks(range(len(styles)), labels)
            axes.set_ylim(len(styles) - 0.4, -0.6)
            axes.grid(axis="x")
    figure.supxlabel(RATIO_LABEL, size="medium")
    return figure
