"""Find the cells in which two tables differ by more than their columns' tolerances."""

import math
import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forwardbuy.replication.tables.declaration import Column, Table, Tolerance
from forwardbuy.replication.tables.reader import cell_words, key_places, key_words

_NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")


def _text_excess(ours: str, theirs: str, tolerance: Tolerance) -> float:
    """Compare the words exactly, and the numbers among them within the tolerance."""
    if _NUMBER.split(ours) != _NUMBER.split(theirs):
        return math.inf
    return float(tolerance.excess(_NUMBER.findall(ours), _NUMBER.findall(theirs)).max(initial=0))


def column_excess(
    ours: pd.Series, theirs: pd.Series, column: Column, slack: float = 0.0
) -> NDArray[np.float64]:
    """Return each cell's gap as a multiple of its tolerance. Above 1, the cells differ.

    `slack` is a further relative tolerance, for what a solver computed.
    """
    tolerance = column.tolerance
    if tolerance is None:
        return np.where(ours.to_numpy() == theirs.to_numpy(), 0.0, np.inf)
    if column.type is str:
        return np.array([_text_excess(a, b, tolerance) for a, b in zip(ours, theirs, strict=True)])
    if slack and len(sizes := theirs[np.isfinite(theirs)].abs()):
        # A solver's zero is small beside the rest of its column, and is not exact.
        near_zero = slack * 1e-3 * sizes.mean()
        tolerance = Tolerance(tolerance.relative + slack, tolerance.absolute + near_zero)
    return tolerance.excess(ours, theirs)


def first_difference(
    saved: pd.DataFrame, derived: pd.DataFrame, declared: Table, slack: float = 0.0
) -> str | None:
    """Word the first disagreement between two tables in key order, or return None."""
    if saved.empty and derived.empty:
        return None
    columns, keys = declared.columns_for([*saved, *derived]), declared.keys.split()
    both = pd.concat([saved[keys], derived[keys]], ignore_index=True)
    ours, theirs = np.split(key_places(both, keys, columns), [len(saved)])
    # The rows pair up until the first key that only one table has.
    count = min(int((places == np.arange(len(places))).sum()) for places in (ours, theirs))
    if count:
        if lone := [name for name in columns if (name in saved) != (name in derived)]:
            return f"the column {lone[0]} is {'missing' if lone[0] in derived else 'not expected'}"
        left, right = (table.iloc[:count].reset_index(drop=True) for table in (saved, derived))
        differs = pd.DataFrame(
            {
                name: column_excess(left[name], right[name], columns[name], slack) > 1
                for name in left
            }
        )
        if differs.any(axis=None):
            row = differs.any(axis=1).argmax()
            name = differs.iloc[row].idxmax()
            return (
                f"at {key_words(left, row, keys)}, {name} is {cell_words(left[name][row])} "
                f"and should be {cell_words(right[name][row])}"
            )
    for table, places, fault in ((saved, ours, "not expected"), (derived, theirs, "missing")):
        if count in places:
            return f"the row for {key_words(table, count, keys)} is {fault}"
    return None
