"""Put rows in the order of their keys, and find the keys that are repeated or missing."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forwardbuy.replication.tables.columns import Column

Places = NDArray[np.int64]


def key_places(table: pd.DataFrame, keys: Sequence[str], columns: Mapping[str, Column]) -> Places:
    """Return each row's place, from 0, among the distinct keys in their declared order."""
    places = np.zeros(len(table), np.int64)
    for key in keys:
        codes, distinct = pd.factorize(table[key])
        values = distinct.tolist()
        ranks = {value: rank for rank, value in enumerate(columns[key].order(values), start=1)}
        # An empty k has the code -1, and comes first.
        ranked = np.array([*map(ranks.get, values), 0])[codes]
        places = pd.factorize(places * (len(values) + 1) + ranked, sort=True)[0]
    return places


def _missing(
    rows: pd.DataFrame, axes: list[list[str]], columns: Mapping[str, Column]
) -> dict[str, Any] | None:
    levels, cells = [], np.zeros(len(rows), np.int64)
    for axis in axes:
        places = key_places(rows, axis, columns)
        examples = np.empty(places.max() + 1, np.int64)
        examples[places] = np.arange(len(rows))
        levels.append(rows[axis].iloc[examples])
        cells = cells * len(examples) + places
    shape, filled = [len(level) for level in levels], np.sort(pd.unique(cells))
    # Filled cells equal their own position up to the first gap.
    gap = int((filled == np.arange(len(filled))).sum())
    is_full = gap == np.prod(shape)
    key: dict[str, Any] = {}
    for level, place in zip(levels, np.unravel_index(0 if is_full else gap, shape), strict=True):
        key |= {name: values.iloc[place] for name, values in level.items()}
    if not is_full:
        return key
    values_by_column = {
        a[0]: level[a[0]].tolist() for a, level in zip(axes, levels, strict=True) if not a[1:]
    }
    for name, values in values_by_column.items():
        # Axes declared as one column, as lead and other_lead are, share their run.
        shared = {
            v
            for other in values_by_column
            if columns[other] is columns[name]
            for v in values_by_column[other]
        }
        present, run = set(values), columns[name].run(columns[name].order(shared))
        if (absent := next((value for value in run if value not in present), None)) is not None:
            return key | {name: absent}
    return None


def missing_key(
    table: pd.DataFrame, grid: str, columns: Mapping[str, Column]
) -> dict[str, Any] | None:
    """Return a key that a grid needs and the table lacks. `Table` explains the notation."""
    crossed, _, within = grid.partition(" per ")
    axes, outer = [axis.split("+") for axis in crossed.split(" × ")], within.split()
    for values, rows in table.groupby(outer, sort=False) if outer else [((), table)]:
        if key := _missing(rows, axes, columns):
            return dict(zip(outer, values, strict=True)) | key
    return None
