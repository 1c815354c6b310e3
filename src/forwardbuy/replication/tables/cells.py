"""Give cells their declared type, and word them for messages."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.errors import printable
from forwardbuy.files.csv_tables import _FORMULA_START
from forwardbuy.replication.tables.columns import Column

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
