"""Read and check tables of results by their keys, whatever the order of their rows."""

from pathlib import Path

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.csv_tables import read_table
from forwardbuy.replication.tables.cells import cell_words, key_words, typed
from forwardbuy.replication.tables.columns import policy_order
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.grids import key_places, missing_key

__all__ = ["in_key_order", "policy_order", "read_as_written", "read_declared"]


class _FaultError(Exception):
    """What is wrong with a table; the caller adds the file and the remedy."""


def _wrong_cell(table: pd.DataFrame, row: int, name: str, declared: Table) -> str:
    place = key_words(table, row, declared.keys.split()) or "a row without a key"
    allowed = declared.columns_for(table)[name].words.replace("`", "")
    return f"at {place}, {name} is {cell_words(table[name][row])} and must be {allowed}"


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
    parsed = {
        name: typed(table[name], columns[name], is_saved) for name in columns if name in table
    }
    table = pd.DataFrame({name: cells for name, (cells, _) in parsed.items()})
    for name, (_, is_wrong) in parsed.items():
        if np.any(is_wrong):
            raise _FaultError(_wrong_cell(table, is_wrong.argmax(), name, declared))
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


def read_as_written(file: Path, declared: Table) -> pd.DataFrame:
    """Read a table of any release, with whichever columns and rows it has.

    A refusal gives only the cause, for the caller to place.
    """
    try:
        is_saved = file.suffix == ".csv"
        table = _saved_cells(file) if is_saved else pd.read_parquet(file)
    except (_FaultError, OSError, ValueError) as fault:
        raise ForwardbuyError(str(fault)) from None
    table, columns = table.reset_index(drop=True), declared.columns_for(table)
    keys = declared.keys.split()
    if absent := [key for key in keys if key not in table]:
        raise ForwardbuyError(f"the column {absent[0]} is missing")
    for name in table:
        if name not in columns or columns[name].type is str:
            table[name] = table[name].fillna("").astype(str)
            continue
        cells, is_wrong = typed(table[name], columns[name], is_saved)
        if np.any(is_wrong):
            raise ForwardbuyError(_wrong_cell(table, is_wrong.argmax(), name, declared))
        table[name] = cells
    if (is_repeated := table.duplicated(keys)).any():
        place = key_words(table, is_repeated.argmax(), keys)
        raise ForwardbuyError(f"at {place}, the row is repeated")
    return table
