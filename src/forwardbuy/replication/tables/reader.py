"""Read and check tables of results by their keys, whatever the order of their rows."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.csv_tables import read_table, unguarded
from forwardbuy.replication.tables.declaration import TEXT, Column, Grid, Table

Places = NDArray[np.int64]

_ROUNDING = 1e-9  # by which a solver may overstep a bound


class TableError(ForwardbuyError):
    """A table is not as declared. `fault` says how, without the table's name or the remedy."""

    def __init__(self, message: str, fault: str = "") -> None:
        super().__init__(message)
        self.fault = fault or message


def cell_words(value: Any) -> str:
    """Word a value, with every digit."""
    if pd.isna(value) or value == "":
        return "empty"
    return printable(value) if isinstance(value, str) else str(value).removesuffix(".0")


def key_words(table: pd.DataFrame, row: int, keys: Iterable[str]) -> str:
    """Word a row's key, as in "policy revised, risk_weight 5, replicate 7"."""
    cells = {key: table[key].iloc[row] for key in keys}
    return ", ".join(f"{key} {cell_words(cell)}" for key, cell in cells.items() if pd.notna(cell))


def _parsed(cell: Any, column: Column, is_text: bool) -> Any:
    """Return a cell that is no float as its type, or None if the column cannot hold it."""
    text = "" if pd.isna(cell) else str(cell)
    if column.type is bool:
        return {"true": True, "false": False}.get(text.lower())
    if column.type is int:
        # Not by way of a float, which would round a large seed.
        whole = re.fullmatch(r"(\d{1,40})(\.0*)?", text)
        return int(whole[1]) if whole and int(whole[1]) >= column.low else None
    if is_text:
        text = unguarded(text)
    is_valid = re.fullmatch(column.pattern, text, re.DOTALL) if text else column.may_be_empty
    return text if is_valid else None


def _typed_column(cells: pd.Series, column: Column, is_text: bool) -> tuple[pd.Series, Any]:
    """Return the cells as their type, and a mask of those that the column cannot hold."""
    if column.type is not float:
        codes, distinct = pd.factorize(cells, use_na_sentinel=False)
        values = [_parsed(cell, column, is_text) for cell in distinct.tolist()]
        if None in values:
            return cells, np.array([value is None for value in values])[codes]
        kind = None if values and column.type is int else column.type
        return pd.Series(pd.Series(values, dtype=kind).array.take(codes)), False
    try:
        # Arrow parses text exactly, and faster than Python does.
        numbers = (cells.astype("float64[pyarrow]") if is_text else cells).to_numpy(
            float, na_value=np.nan
        )
    except (ValueError, TypeError):
        if (is_no_number := pd.to_numeric(cells, errors="coerce").isna() & cells.notna()).any():
            return cells, is_no_number.to_numpy()
        numbers = cells.to_numpy(object, na_value=np.nan).astype(float)
    is_wrong = (numbers < column.low - _ROUNDING) | (numbers > column.high + _ROUNDING)
    is_wrong |= np.isnan(numbers) & (not column.may_be_empty)
    return pd.Series(numbers), is_wrong | np.isinf(numbers) & (not column.may_be_infinite)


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


def _gap_in(
    rows: pd.DataFrame, axes: list[list[str]], columns: Mapping[str, Column]
) -> dict[str, Any] | None:
    """Return a combination of the axes' values that the rows lack, if there is one."""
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
        axis[0]: level[axis[0]].tolist()
        for axis, level in zip(axes, levels, strict=True)
        if len(axis) == 1
    }
    for name, values in values_by_column.items():
        # Axes declared as one column, as lead and other_lead are, need the same values.
        shared = {
            v
            for other in values_by_column
            if columns[other] is columns[name]
            for v in values_by_column[other]
        }
        present, needed = set(values), columns[name].needed(columns[name].order(shared))
        if (absent := next((value for value in needed if value not in present), None)) is not None:
            return key | {name: absent}
    return None


def _missing_key(
    table: pd.DataFrame, grid: Grid, columns: Mapping[str, Column]
) -> dict[str, Any] | None:
    """Return a key that a grid needs and the table lacks."""
    groups = table.groupby(list(grid.per), sort=False) if grid.per else [((), table)]
    for values, rows in groups:
        if key := _gap_in(rows, grid.columns_by_axis, columns):
            return dict(zip(grid.per, values, strict=True)) | key
    return None


def _check_header(table: pd.DataFrame, declared: Table, must_be_whole: bool) -> None:
    columns = declared.columns_for(map(str, table))
    required = columns if must_be_whole and len(table) else declared.keys
    if absent := [name for name in required if name not in table]:
        raise TableError(f"the column {printable(absent[0])} is missing")
    for name, is_repeated in zip(table, table.columns.duplicated(), strict=True):
        if is_repeated or (must_be_whole and name not in columns):
            raise TableError(f"the column {printable(str(name))} is unknown or repeated")


def _typed(table: pd.DataFrame, declared: Table, is_text: bool) -> pd.DataFrame:
    """Return the columns in their declared order and types, and then any others as text."""
    columns = declared.columns_for(table)
    columns |= {name: TEXT.or_empty for name in table if name not in columns}
    table = table.reset_index(drop=True)
    parsed = {
        name: _typed_column(table[name], column, is_text)
        for name, column in columns.items()
        if name in table
    }
    table = pd.DataFrame({name: cells for name, (cells, _) in parsed.items()})
    for name, (_, is_wrong) in parsed.items():
        if np.any(is_wrong):
            row = is_wrong.argmax()
            place = key_words(table, row, declared.keys) or "a row without a key"
            cell, allowed = cell_words(table[name][row]), columns[name].words.replace("`", "")
            raise TableError(f"at {place}, {name} is {cell} and must be {allowed}")
    return table


def _refuse_rows(table: pd.DataFrame, declared: Table, is_wrong: pd.Series, fault: str) -> None:
    if is_wrong.any():
        raise TableError(f"at {key_words(table, is_wrong.argmax(), declared.keys)}, {fault}")


def _checked(
    table: pd.DataFrame, declared: Table, is_text: bool, must_be_whole: bool = True
) -> pd.DataFrame:
    """Return a table typed and in key order. `is_text` says that its cells come from a CSV."""
    declared = declared.with_swept_keys(table)
    _check_header(table, declared, must_be_whole)
    table = _typed(table, declared, is_text)
    if table.empty:
        if must_be_whole and not declared.may_be_empty:
            raise TableError("it has no rows")
        return table
    columns = declared.columns_for(table)
    places = key_places(table, declared.keys, columns)
    order = np.argsort(places, stable=True)
    table = table.take(order).reset_index(drop=True)
    _refuse_rows(table, declared, pd.Series(places[order]).diff() == 0, "the row is repeated")
    if not must_be_whole:
        return table
    for fault, check in declared.checks.items():
        _refuse_rows(table, declared, check(table), fault)
    for grid in declared.grids:
        if key := _missing_key(table, grid, columns):
            row, named = pd.DataFrame([key]), [name for name in columns if name in key]
            raise TableError(f"the row for {key_words(row, 0, named)} is missing")
    return table


def _csv_cells(file: Path) -> pd.DataFrame:
    try:
        cells = read_table(file, as_text=True)
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else str(error).strip()
        raise TableError(f"it cannot be read as UTF-8 CSV ({cause})") from None
    if not isinstance(cells.index, pd.RangeIndex):
        raise TableError("its first row has more cells than its header")
    # A spreadsheet also saves the empty rows and columns that were once in use.
    unused = [name for name in cells if name.startswith("Unnamed: ") and cells[name].isna().all()]
    return cells.drop(columns=unused).dropna(how="all")


def _parquet_cells(file: Path) -> pd.DataFrame:
    try:
        return pd.read_parquet(file)
    except (OSError, ValueError) as error:
        raise TableError(f"it cannot be read ({error})") from None


def read_declared(file: Path, declared: Table, must_be_whole: bool = True) -> pd.DataFrame:
    """Read a CSV or Parquet table: typed, checked, and in key order.

    Unless it `must_be_whole`, it may have any rows, and any columns beside its keys.
    """
    if not file.exists():
        raise TableError(f"{file} is missing. Run the workflow again.", "is missing")
    try:
        is_csv = file.suffix != ".parquet"
        cells = _csv_cells(file) if is_csv else _parquet_cells(file)
        return _checked(cells, declared, is_csv, must_be_whole)
    except TableError as error:
        remedy = "Move the file aside and run the workflow again."
        raise TableError(f"{file}: {error.fault}. {remedy}", error.fault) from None


def in_key_order(table: pd.DataFrame, declared: Table, name: str) -> pd.DataFrame:
    """Return a table in memory as `read_declared` would. A refusal calls it `name`."""
    try:
        return _checked(table, declared, is_text=False)
    except TableError as error:
        remedy = "Correct what computes the table; results/README.md says what it must hold."
        raise TableError(f"{name}: {error.fault}. {remedy}", error.fault) from None


def writing_parts(parts: Iterable[pd.DataFrame], path: Path) -> Iterator[pd.DataFrame]:
    """Pass each part on, once it is written. The Parquet file appears after the last part."""
    import pyarrow.parquet  # Every job imports this file, and only a large run writes Parquet.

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
