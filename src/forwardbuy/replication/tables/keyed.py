"""Read, check and compare tables of results by their keys, whatever the order of their rows."""

from pathlib import Path

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.replication.tables.cells import cell_words, key_words, typed
from forwardbuy.replication.tables.columns import Column, policy_order
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.grids import key_places, missing_key
from forwardbuy.tables import read_table

__all__ = ["first_difference", "in_key_order", "policy_order", "read_declared"]


class _FaultError(Exception):
    """What is wrong with a table; the caller adds the file and the remedy."""


def _typed(table: pd.DataFrame, declared: Table, is_saved: bool) -> pd.DataFrame:
    columns, keys = declared.columns_for(map(str, table)), declared.keys.split()
    if absent := [name for name in (columns if len(table) else keys) if name not in table]:
        raise _FaultError(f"the column {printable(absent[0])} is missing")
    for name, is_repeated in zip(table, table.columns.duplicated(), strict=True):
        if name not in columns or is_repeated:
            raise _FaultError(f"the column {printable(str(name))} is unknown or repeated")
    if table.empty and not declared.may_be_empty:
        raise _FaultError("it has no rows")
    table = table.reset_index(drop=True)
    found = {name: typed(table[name], columns[name], is_saved) for name in columns if name in table}
    table = pd.DataFrame({name: cells for name, (cells, _) in found.items()})
    for name, (_, is_wrong) in found.items():
        if np.any(is_wrong):
            row = is_wrong.argmax()
            raise _FaultError(
                f"at {key_words(table, row, keys) or 'a row without a key'}, {name} is "
                f"{cell_words(table[name][row])} and must be {columns[name].words.replace('`', '')}"
            )
    return table


def _checked(table: pd.DataFrame, declared: Table, is_saved: bool) -> pd.DataFrame:
    table = _typed(table, declared, is_saved)
    if table.empty:
        return table
    columns, keys = declared.columns_for(table), declared.keys.split()
    places = key_places(table, keys, columns)
    order = np.argsort(places, stable=True)
    table = table.take(order).reset_index(drop=True)

    def refuse(fault: str, is_wrong: pd.Series) -> None:
        if is_wrong.any():
            raise _FaultError(f"at {key_words(table, is_wrong.argmax(), keys)}, {fault}")

    refuse("the row is repeated", pd.Series(places[order]).diff() == 0)
    for fault, rule in declared.rules.items():
        refuse(fault, rule(table))
    for grid in declared.grids:
        if key := missing_key(table, grid, columns):
            row, named = pd.DataFrame([key]), [name for name in columns if name in key]
            raise _FaultError(f"the row for {key_words(row, 0, named)} is missing")
    return table


def _saved_cells(file: Path) -> pd.DataFrame:
    try:
        cells = read_table(file, as_text=True)
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else str(error).strip()
        raise _FaultError(f"it cannot be read as UTF-8 CSV ({cause})") from None
    if not isinstance(cells.index, pd.RangeIndex):
        raise _FaultError("its first row has more cells than its header")
    # A spreadsheet also saves the empty rows and columns that were once in use.
    unused = [name for name in cells if name.startswith("Unnamed: ") and cells[name].isna().all()]
    return cells.drop(columns=unused).dropna(how="all")


def read_declared(file: Path, declared: Table) -> pd.DataFrame:
    """Read a saved table: typed, checked, and in key order."""
    if not file.exists():
        raise ForwardbuyError(f"{file} is missing. Run the workflow again.")
    try:
        return _checked(_saved_cells(file), declared, is_saved=True)
    except _FaultError as fault:
        remedy = "Move the file aside and run the workflow again."
        raise ForwardbuyError(f"{file}: {fault}. {remedy}") from None


def in_key_order(table: pd.DataFrame, declared: Table, name: str) -> pd.DataFrame:
    """Return a table in memory as `read_declared` would. A refusal calls it `name`."""
    try:
        return _checked(table, declared, is_saved=False)
    except _FaultError as fault:
        remedy = "Correct what computes the table; results/README.md says what it must hold."
        raise ForwardbuyError(f"{name}: {fault}. {remedy}") from None


def _agree(ours: pd.Series, theirs: pd.Series, column: Column, tolerance: float) -> pd.Series:
    if column.type is not float:
        return ours == theirs
    sizes = theirs[np.isfinite(theirs)].abs()
    scale = max(column.scale, 1e-3 * sizes.mean() if len(sizes) else 0.0)
    return pd.Series(np.isclose(ours, theirs, tolerance, tolerance * scale, equal_nan=True))


def first_difference(
    found: pd.DataFrame, derived: pd.DataFrame, declared: Table, tolerance: float = 1e-9
) -> str | None:
    """Word the first disagreement between two tables in key order, or return None."""
    if found.empty and derived.empty:
        return None
    columns, keys = declared.columns_for([*found, *derived]), declared.keys.split()
    both = pd.concat([found[keys], derived[keys]], ignore_index=True)
    ours, theirs = np.split(key_places(both, keys, columns), [len(found)])
    # The rows pair up until the first key that only one table has.
    count = min(int((places == np.arange(len(places))).sum()) for places in (ours, theirs))
    if count:
        if lone := [name for name in columns if (name in found) != (name in derived)]:
            return f"the column {lone[0]} is {'missing' if lone[0] in derived else 'not expected'}"
        left, right = (table.iloc[:count].reset_index(drop=True) for table in (found, derived))
        agree = pd.DataFrame({n: _agree(left[n], right[n], columns[n], tolerance) for n in left})
        if not agree.all(axis=None):
            row = agree.all(axis=1).argmin()
            name = agree.iloc[row].idxmin()
            return (
                f"at {key_words(left, row, keys)}, {name} is {cell_words(left[name][row])} "
                f"and should be {cell_words(right[name][row])}"
            )
    for table, places, fault in ((found, ours, "not expected"), (derived, theirs, "missing")):
        if count in places:
            return f"the row for {key_words(table, count, keys)} is {fault}"
    return None
