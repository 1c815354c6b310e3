"""CSV tables that keep every digit and that a spreadsheet opens safely."""

import re
import warnings
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from forwardbuy.files.integrity import write_atomically

_FORMULA_START = r"^(?=[=+@\t\r]|-(?![\d.]+$))"


def table_text(table: pd.DataFrame) -> str:
    """Return CSV text in which no text cell can run as a spreadsheet formula."""
    safe = table.copy()
    for column in table.columns:
        if pd.api.types.infer_dtype(table[column]) == "string":
            values = table[column].dropna().unique()
            guarded = pd.Series(values, dtype=object).str.replace(_FORMULA_START, "'", regex=True)
            safe[column] = table[column].map(dict(zip(values, guarded, strict=True)))
    return str(safe.to_csv(index=False, lineterminator="\n"))


def unguarded(cell: str) -> str:
    """Return a saved text cell without the apostrophe that `table_text` may have put before it."""
    is_guarded = cell.startswith("'") and re.match(_FORMULA_START, cell[1:])
    return cell[1:] if is_guarded else cell


def unguarded_row(row: Mapping[str, str]) -> dict[str, str]:
    """Return the same for each cell of a saved row."""
    return {name: unguarded(cell) for name, cell in row.items()}


def write_table(table: pd.DataFrame, path: str | Path) -> None:
    """Write `table` as CSV, without its index."""
    write_atomically(path, table_text(table).encode())


def read_table(path: str | Path, as_text: bool = False) -> pd.DataFrame:
    """Read a table written by `write_table`; floats come back bit for bit."""
    kind = str if as_text else None
    with warnings.catch_warnings():
        # Deprecated in pandas 3.1, but earlier versions lose the last digit without it.
        warnings.filterwarnings("ignore", ".*float_precision")
        return pd.read_csv(
            path, dtype=kind, float_precision="round_trip", keep_default_na=False, na_values=[""]
        )
