"""What the figures that show every commodity share."""

import math
from collections.abc import Mapping

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from forwardbuy.replication.figures.drawing import is_narrow, panels


def one_table(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Join the commodities' tables, with their names in a column `commodity`."""
    named = [table.assign(commodity=name) for name, table in tables.items()]
    return pd.concat(named, ignore_index=True)


def commodity_panels(
    numbers: pd.DataFrame, row_height: float, legend_height: float
) -> tuple[Figure, dict[str, Axes]]:
    """Return a figure with a panel for each commodity, two to a row if there is room."""
    names = numbers["commodity"].unique()
    columns = 1 if is_narrow() else min(2, len(names))
    rows = math.ceil(len(names) / columns)
    figure, grid = panels(rows, columns, legend_height + row_height * rows)
    for axes in grid.flat[len(names) :]:
        axes.remove()
    return figure, dict(zip(names, grid.flat, strict=False))
