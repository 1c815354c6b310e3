"""Which decision of a run is asked about, and the evidence that is read to answer."""

import difflib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.integrity import sha256_of
from forwardbuy.replication.config.settings import Windows
from forwardbuy.replication.config.windows import WINDOWS, span_of
from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.tables.catalogue import declaration_of
from forwardbuy.replication.tables.cells import cell_words
from forwardbuy.replication.tables.tolerances import Tolerance


@dataclass(frozen=True)
class Question:
    """One decision, as the user names it. None stands for the default."""

    commodity: str | None = None
    policy: str = "revised"
    risk_weight: float | None = None
    replicate: int = 1
    month: str | None = None
    fit: str | None = None


def chosen(kind: str, given: str, available: Iterable[str]) -> str:
    """Return `given`, or refuse it with what the run has."""
    if given in (names := list(available)):
        return given
    near = difflib.get_close_matches(given.lower(), names, n=1)
    hint = f" Did you mean {printable(near[0])}?" if near else ""
    raise ForwardbuyError(
        f"This run has no {kind} {given!r}.{hint} It has {', '.join(map(printable, names))}."
    )


def window_of(month: str | None, windows: Windows) -> str:
    """Return the window that holds a month."""
    for window in WINDOWS:
        if month in list(pd.period_range(*span_of(windows, window), freq="M").astype(str)):
            return window
    if month is None:
        return "evaluation"
    spans = " or ".join(f"{'..'.join(span_of(windows, name))} ({name})" for name in WINDOWS)
    raise ForwardbuyError(f"This run has no month {month!r}. Give one as YYYY-MM, in {spans}.")


@dataclass
class Evidence:
    """A run's tables, with a note of which have changed, and of each check against them."""

    run: FinishedRun
    changed: list[str] = field(default_factory=list)
    checks: list[dict[str, Any]] = field(default_factory=list)
    _tables: dict[str, pd.DataFrame] = field(default_factory=dict)

    def rows(self, path: str, **keys: Any) -> pd.DataFrame:
        """Return the rows that have these keys; a NaN key finds the empty cells."""
        if path not in self._tables:
            file = self.run.folder / path
            if sha256_of(file) != self.run.outputs.get(path):
                self.changed.append(path)
            if file.suffix == ".parquet":  # Too large to read whole.
                wanted = [(name, "==", value) for name, value in keys.items() if pd.notna(value)]
                return pd.read_parquet(file, filters=wanted)
            self._tables[path] = self.run.read(path)
        table = self._tables[path]
        for name, value in keys.items():
            table = table[table[name].isna() if pd.isna(value) else table[name] == value]
        if table.empty:
            raise LookupError(f"{path} lacks a row")
        return table

    def check(
        self, step: str, path: str, rows: pd.DataFrame, derived: Mapping[str, Any], slack: float = 0
    ) -> None:
        """Note the first cell of `rows` that is not as derived, beyond rounding and `slack`."""
        faults = []
        columns = declaration_of(path.replace(".parquet", ".csv")).columns_for(rows)
        for name, values in derived.items():
            saved = rows[name].to_numpy(float)
            values = np.broadcast_to(np.ravel(values), saved.shape)
            tolerance = columns[name].tolerance or Tolerance()
            tolerance = replace(tolerance, absolute=tolerance.absolute + slack)
            for row in np.flatnonzero(tolerance.excess(saved, values) > 1)[:1]:
                keys = [key for key in ("month", "lead", "other_lead", "term") if key in rows]
                place = "".join(f", {key} {rows[key].iloc[row]}" for key in keys)
                faults.append(
                    f"{path}{place}: {name} is {cell_words(saved[row])}, and working it out "
                    f"again gives {cell_words(values[row])}"
                )
        self.note(step, path, next(iter(faults), None))

    def note(self, step: str, path: str | None, fault: str | None) -> None:
        """Note a check, and its fault if it has one."""
        self.checks.append({"step": step, "file": path, "agrees": not fault, "fault": fault})
