"""Cost ratios when orders are decided and dealt on month-end quotes, or on monthly averages."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from forwardbuy.model.names import FORESIGHT
from forwardbuy.replication.figures.drawing import (
    RATIO_LABEL,
    TALLEST,
    TWO_LINE_RATIO_LABEL,
    is_narrow,
    panels,
)
from forwardbuy.replication.figures.estimates import ESTIMATE, error_bars, without_quotes
from forwardbuy.style import GREY, house_style, legend_below, policy_styles

_SETTINGS = {
    "averages": "Decide and deal\non averages",
    "averages_dealt_at_quote": "Decide on averages,\ndeal at the quote",
    "averages_and_todays_quote": "Past averages and today's\nquote; deal at the quote",
    "quotes": "Decide and deal\non quotes",
}


def month_ends_numbers(month_ends: pd.DataFrame) -> pd.DataFrame:
    """Return the cost ratios of all but perfect foresight, which would stretch the axis."""
    table = month_ends.reindex(columns=["setting", "policy", *ESTIMATE])
    return table[table["setting"].isin(_SETTINGS) & (table["policy"] != FORESIGHT)]


@house_style()
def draw_month_ends(numbers: pd.DataFrame) -> Figure:
    """Draw each policy's cost ratio under each way of deciding and dealing."""
    if numbers.empty:
        return without_quotes()
    styles = policy_styles(numbers["policy"])
    figure, [[axes]] = panels(1, 1, np.clip(1.4 + 0.4 * len(styles), 3.0, TALLEST))
    for rank, (policy, style) in enumerate(styles.items()):
        rows = numbers[numbers["policy"] == policy].set_index("setting").loc[list(_SETTINGS)]
        offset = 0.68 / len(styles) * (rank - (len(styles) - 1) / 2)
        places = np.arange(len(rows)) + offset
        points = style | {"ls": "", "lw": 0.9}
        axes.errorbar(rows["cost_ratio"], places, xerr=error_bars(rows), **points)
    axes.axvline(100, color=GREY, lw=0.6)
    axes.set_yticks(range(len(_SETTINGS)), list(_SETTINGS.values()))
    axes.set(xlabel=TWO_LINE_RATIO_LABEL if is_narrow() else RATIO_LABEL, ylim=(3.5, -0.5))
    axes.grid(axis="x")
    legend_below(figure, axes, 5)
    return figure
