"""Read and check tables of results by their keys, whatever the order of their rows."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow
import pyarrow.parquet
from numpy.typing import NDArray

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.csv_tables import _FORMULA_START, read_table
from forwardbuy.replication.tables.declaration import Column, Table, policy_order

_ROUNDING = 1e-9  # by which a solver may overstep a bound


def cell_words(value: Any) -> str:
    """Word a value, with every digit."""
    if pd.isna(value) or value == "":
        return "empty"
    return printable(value) if isinstance(value, str) else str(value).removesuffix(".0")


def key_words(table: pd.DataFrame, row: int, keys: Iterable[str]) -> str:
    """Word a row's key, as in "policy revised, risk_weight 5, replicate 7"."""
    cells = {key: table[key].iloc[row] for key in keys}
    return ", ".join(f"{key} {cell_words(cell)}" for key, cell in cells.items() if pd.notna(cell))


def _parsed(cell: Any, column: Column, is_saved: bool) -> Any:
    """Return a cell that is no float as its type, or None if the column cannot hold it."""
    text = "" if pd.isna(cell) else str(cell)
    if column.type is bool:
        return {"true": True, "false": False}.get(text.lower())
    if column.type is int:
        # Not by way of a float, which would round a large seed.
        whole = re.fullmatch(r"(\d{1,40})(\.0*)?", text)
        return int(whole[1]) if whole and int(whole[1]) >= column.low else None
    if is_saved and text.startswith("'") and re.match(_FORMULA_START, text[1:]):
        text = text[1:]
    is_valid = re.fullmatch(column.pattern, text, re.DOTALL) if text else column.may_be_empty
    return text if is_valid else None


def typed(cells: pd.Series, column: Column, is_saved: bool) -> tuple[pd.Series, Any]:
    """Return the cells as their type, and a mask of those that the column cannot hold."""
    if column.type is not float:
        codes, distinct = pd.factorize(cells, use_na_sentinel=False)
        values = [_parsed(cell, column, is_saved) for cell in distinct.tolist()]
        if None in values:
            return cells, np.array([value is None for value in values])[codes]
        kind = None if values and column.type is int else column.type
        return pd.Series(pd.Series(values, dtype=kind).array.take(codes)), False
    try:
        # Arrow parses text exactly, and faster than Python does.
        numbers = (cells.astype("float64[pyarrow]") if is_saved else cells).to_numpy(
            float, na_value=np.nan
        )
    except (ValueError, TypeError):
        if (is_no_number := pd.to_numeric(cells, errors="coerce").isna() & cells.notna()).any():
            return cells, is_no_number.to_numpy()
        numbers = cells.to_numpy(object, na_value=np.nan).astype(float)
    is_wrong = (numbers < column.low - _ROUNDING) | (numbers > column.high + _ROUNDING)
    is_wrong |= np.isnan(numbers) & (not column.may_be_empty)
    return pd.Series(numbers), is_wrong | np.isinf(numbers) & (not column.may_be_infinite)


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


def writing_parts(parts: Iterable[pd.DataFrame], path: Path) -> Iterator[pd.DataFrame]:
    """Pass each part on, once it is written. The Parquet file appears after the last part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as stream:
            with ExitStack() as stack:
                writer = None
                for part in parts:
                    table = pyarrow.Table.from_pandas(part, preserve_index=False)
                    writer = writer or stack.enter_context(
                        pyarrow.parquet.ParquetWriter(stream, table.schema, compression="zstd")
                    )
                    writer.write_table(table)
                    yield part
            stream.flush()
            os.fsync(stream.fileno())
        if writer:
            partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
