"""Pair two versions of a table by their keys, and find the row that differs most."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forwardbuy.replication.compare.report import WorstRow
from forwardbuy.replication.tables.cells import cell_words, key_words
from forwardbuy.replication.tables.columns import TEXT
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.differences import column_excess


@dataclass(frozen=True)
class Pairing:
    """`unpaired` words the columns and rows that only A has, and those that only B has."""

    unpaired: dict[str, list[str]]
    rows: int
    differing_rows: int = 0
    differing_columns: tuple[str, ...] = ()
    worst: WorstRow | None = None


def _unpaired(
    table: pd.DataFrame, other: pd.DataFrame, paired: pd.Series, keys: list[str], run: str
) -> list[str]:
    words = []
    if names := [name for name in table if name not in other]:
        words.append(f"only {run} has the column{'s' * (len(names) > 1)} {', '.join(names)}")
    if len(rows := table.index.difference(paired)):
        more = f" and {len(rows) - 1} more" if len(rows) > 1 else ""
        words.append(f"only {run} has the row for {key_words(table, rows[0], keys)}{more}")
    return words


def pair_tables(a: pd.DataFrame, b: pd.DataFrame, declared: Table, slack: float = 0.0) -> Pairing:
    """Compare the cells that both tables have, each within its column's tolerance."""
    keys, columns = declared.keys.split(), declared.columns_for([*a, *b])
    places = pd.DataFrame({"in_a": [], "in_b": []}, dtype=int)
    if len(a) and len(b):
        places = a[keys].assign(in_a=a.index).merge(b[keys].assign(in_b=b.index), on=keys)
    unpaired = {
        "A": _unpaired(a, b, places["in_a"], keys, "A"),
        "B": _unpaired(b, a, places["in_b"], keys, "B"),
    }
    names = [name for name in a if name in b and name not in keys]
    if places.empty or not names:
        return Pairing(unpaired, len(places))
    a, b = a.take(places["in_a"]), b.take(places["in_b"])
    excess = np.column_stack(
        [column_excess(a[name], b[name], columns.get(name, TEXT), slack) for name in names]
    )
    differs = excess > 1
    if not differs.any():
        return Pairing(unpaired, len(places))
    row, column = divmod(int(excess.argmax()), len(names))
    name = names[column]
    worst = WorstRow(
        key_words(a, row, keys), name, cell_words(a[name].iloc[row]), cell_words(b[name].iloc[row])
    )
    differing = tuple(names[place] for place in np.flatnonzero(differs.any(axis=0)))
    return Pairing(unpaired, len(places), int(differs.any(axis=1).sum()), differing, worst)
