"""Compare two finished runs by what went into them and by what their tables hold."""

import json
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.integrity import sha256_of
from forwardbuy.replication.runs.finished import (
    FinishedRun,
    is_output_path,
    open_studies,
    studies_files,
    why_stale,
)
from forwardbuy.replication.tables.catalogue import TABLES, declaration_of
from forwardbuy.replication.tables.declaration import LITERAL_SLACK, TEXT, Table
from forwardbuy.replication.tables.differences import column_excess
from forwardbuy.replication.tables.reader import cell_words, key_words, read_as_written
from forwardbuy.replication.workflow.layout import MANIFEST, SOURCES_FILE, STUDY_INPUT_FILES


@dataclass(frozen=True)
class Change:
    """A setting, a fact about the data, or a version, as each run has it."""

    name: str
    a: Any
    b: Any


@dataclass(frozen=True)
class WorstRow:
    """The cell that lies furthest beyond its tolerance."""

    key: str
    column: str
    a: str
    b: str


@dataclass(frozen=True)
class TableDifference:
    """Why a table does not agree, with its worst row if any cells differ."""

    path: str
    reason: str
    worst: WorstRow | None = None


@dataclass
class Comparison:
    """What differs between the runs `a` and `b`. Only `tables` decides whether they agree."""

    a: str
    b: str
    config: list[Change] = field(default_factory=list)
    data: list[Change] = field(default_factory=list)
    versions: list[Change] = field(default_factory=list)
    verdicts_agree: bool = True
    headlines_agree: bool = True
    tables_compared: int = 0
    tables: list[TableDifference] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def agrees(self) -> bool:
        """Whether every table agrees."""
        return not self.tables


def comparison_json(comparison: Comparison) -> str:
    """Return the comparison as a JSON object."""
    return json.dumps({"agrees": comparison.agrees} | asdict(comparison), indent=2)


def _value_words(value: Any) -> str:
    return "none" if value is None or value == "" else printable(str(value), 100)


def comparison_text(comparison: Comparison) -> str:
    """Return what went into the runs, then the verdicts and headlines, and then the tables."""
    lines = [f"A: {comparison.a}", f"B: {comparison.b}", ""]
    inputs = {"Config": comparison.config, "Data": comparison.data, "Versions": comparison.versions}
    for title, changes in inputs.items():
        lines.append(f"{title}:" if changes else f"{title}: the same.")
        lines += [
            f"  {change.name}: {_value_words(change.a)} in A, {_value_words(change.b)} in B"
            for change in changes
        ]
    lines += [
        "",
        f"The verdicts {'agree' if comparison.verdicts_agree else 'differ'}.",
        f"The headlines {'agree' if comparison.headlines_agree else 'differ'}.",
    ]
    for table in comparison.tables:
        lines.append(f"{table.path}: {table.reason}.")
        if row := table.worst:
            lines.append(f"  Worst, at {row.key}: {row.column} is {row.a} in A and {row.b} in B.")
    lines += [*comparison.notes, ""]
    count = comparison.tables_compared
    lines.append(
        f"The runs agree in all {count} tables compared. Figures and reports were not compared."
        if comparison.agrees
        else f"The runs differ in {len(comparison.tables)} of {count} tables."
    )
    return "\n".join(printable(line, 1000) for line in lines)


_ADDED = (
    "results/*golabi_windows.csv",
    "results/*/after_publication.csv",
    "results/*/break_even.csv",
    "results/*/holding.csv",
    "results/studies/further_readings/*_golabi_window.csv",
)
# The tables that have gained rows or columns, each with the columns that were reworded.
_RESHAPED = {
    "results/*/probes.csv": [],
    "results/*/seeds*.csv": [],
    "results/claims.csv": [],
    "results/diagnoses.csv": ["cause", "diagnosis"],
    "results/headlines.csv": [],
    "results/studies/further_readings*.csv": [],
    "results/studies/readings/*.csv": [],
}


def reworded_columns(path: str) -> list[str] | None:
    """Return the reworded columns of a table that has grown since, or None if it has not."""
    for pattern, columns in _RESHAPED.items():
        if fnmatch(path, pattern):
            return columns
    return None


def is_added(path: str) -> bool:
    """Say whether the first release did not write this table."""
    return any(fnmatch(path, pattern) for pattern in _ADDED)


def _unpack_results(archive: zipfile.ZipFile, folder: Path, name: str) -> None:
    tops = {entry.removesuffix(MANIFEST) for entry in archive.namelist()}
    tops = {top for top in tops if top + MANIFEST in archive.namelist() and top.count("/") <= 1}
    if len(tops) != 1:
        raise ForwardbuyError(
            f"{name} does not hold one finished run. Give a zip that `forwardbuy deposit` wrote."
        )
    top = tops.pop()
    entries = [e for e in archive.infolist() if e.filename.startswith(f"{top}results/")]
    if sum(entry.file_size for entry in entries) > shutil.disk_usage(folder).free:
        raise ForwardbuyError(f"{name} is too large to unpack. Set TMPDIR to a folder with room.")
    for entry in entries:
        path = entry.filename.removeprefix(top)
        if not is_output_path(path):
            raise ForwardbuyError(
                f"{name} holds {printable(path)}, which is outside its run. Get another copy."
            )
        if not entry.is_dir():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            with archive.open(entry) as source, (folder / path).open("wb") as target:
                shutil.copyfileobj(source, target)


@contextmanager
def opened_run(path: Path) -> Iterator[FinishedRun]:
    """Yield the run in a folder or a zip. What is unpacked is removed afterwards."""
    name = printable(str(path), 300)
    if not path.exists():
        raise ForwardbuyError(f"{name} does not exist. Give a run's folder, or a deposit's zip.")
    if path.is_dir():
        yield FinishedRun(path)
        return
    with tempfile.TemporaryDirectory() as scratch:
        try:
            with zipfile.ZipFile(path) as archive:
                _unpack_results(archive, Path(scratch), name)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, UnicodeError) as error:
            raise ForwardbuyError(
                f"{name} cannot be read as a zip ({printable(str(error))}). Give a run's folder, "
                "or a whole copy of its deposit."
            ) from None
        try:
            yield FinishedRun(Path(scratch))
        except ForwardbuyError as error:
            raise ForwardbuyError(str(error).replace(scratch, name)) from None


def _flattened(value: Any, name: str = "") -> dict[str, Any]:
    """Return nested settings under names such as forecast.lags."""
    if isinstance(value, list) and any(isinstance(part, dict) for part in value):
        value = dict(enumerate(value))
    if not isinstance(value, dict):
        return {name: value}
    flat: dict[str, Any] = {}
    for key, part in value.items():
        flat |= _flattened(part, f"{name}.{key}" if name else str(key))
    return flat


def changes(first: Mapping[str, Any], second: Mapping[str, Any]) -> list[Change]:
    """Return each entry, at any depth, that is not the same in both."""
    a, b = _flattened(dict(first)), _flattened(dict(second))
    return [Change(name, a.get(name), b.get(name)) for name in a | b if a.get(name) != b.get(name)]


def provenance(run: FinishedRun, path: str) -> dict[str, Any]:
    """Return, by series, a table that says how the data were obtained."""
    declared = declaration_of(path)
    try:
        table = read_as_written(run.folder / path, declared)
    except ForwardbuyError as error:
        return {path: str(error)}
    rows = table.astype(str).set_index(declared.keys).to_dict("index")
    return {key: {name: cell for name, cell in row.items() if cell} for key, row in rows.items()}


def version_changes(first: FinishedRun, second: FinishedRun) -> list[Change]:
    """Return the packages that differ, and the workflow's files if both runs recorded them."""
    differing = changes({"manifest format": first.format}, {"manifest format": second.format})
    differing += changes(first.versions, second.versions)
    if first.code and second.code:
        short = [{path: str(sha)[:12] for path, sha in r.code.items()} for r in (first, second)]
        differing += changes(*short)
    return differing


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


Runs = dict[str, FinishedRun]
"""The two runs, as A and B."""

_CLAIMS, _HEADLINES = "results/claims.csv", "results/headlines.csv"
_PROVENANCE = (SOURCES_FILE, *STUDY_INPUT_FILES)


def _studies_tables(run: FinishedRun, name: str, notes: list[str]) -> set[str]:
    """Return the tables of the run's studies, unless they are stale."""
    if studies := open_studies(run):
        if reason := why_stale(studies, run):
            notes.append(f"The studies of {name} are stale, and were not compared: {reason}.")
            return set()
        return {path for path in studies.outputs if path.startswith("results/studies/")}
    paths = {path for path in studies_files(run) if any(table.describes(path) for table in TABLES)}
    if paths:
        notes.append(f"The studies of {name} have no manifest, so they may be of another config.")
    return paths


def _tables_of(runs: Runs, notes: list[str]) -> dict[str, set[str]]:
    """Return each run's tables, with those of the studies if both runs have any."""
    studies = {name: _studies_tables(run, name, notes) for name, run in runs.items()}
    if len(holders := [name for name in runs if studies[name]]) == 1:
        notes.append(f"Only {holders[0]} has the studies, so they were not compared.")
        studies[holders[0]] = set()
    return {
        name: {path for path in run.outputs if path.endswith((".csv", ".parquet"))} | studies[name]
        for name, run in runs.items()
    }


def _paired(path: str, runs: Runs, left_out: list[str]) -> Pairing:
    declared = declaration_of(path.replace(".parquet", ".csv"))
    tables: list[pd.DataFrame] = []
    for name, run in runs.items():
        try:
            table = read_as_written(run.folder / path, declared)
        except ForwardbuyError as error:
            raise ForwardbuyError(f"in {name}, {error}") from None
        tables.append(table.drop(columns=left_out, errors="ignore"))
    is_literal = any(run.config.engine == "literal" for run in runs.values())
    return pair_tables(tables[0], tables[1], declared, LITERAL_SLACK if is_literal else 0.0)


def _compare_table(path: str, runs: Runs, comparison: Comparison) -> bool:
    """Put any difference in `comparison`, and say whether the table's verdicts, if any, agree."""
    hashes = {name: sha256_of(run.folder / path) for name, run in runs.items()}
    if missing := [name for name in runs if not hashes[name]]:
        comparison.tables.append(TableDifference(path, f"is missing from {' and '.join(missing)}"))
        return False
    if hashes["A"] == hashes["B"] or path in _PROVENANCE:
        return True
    spans_releases = [run.format for run in runs.values()].count(1) == 1
    reworded = reworded_columns(path) if spans_releases else None
    left_out = reworded or []
    try:
        pairing = _paired(path, runs, left_out)
    except ForwardbuyError as error:
        comparison.tables.append(TableDifference(path, str(error).rstrip(".")))
        return False
    unpaired = dict(pairing.unpaired)
    if reworded is not None:
        # The later release only added to these tables, so it may lack nothing.
        added = unpaired.pop("B" if runs["A"].format == 1 else "A")
        omission = [f"{', '.join(left_out)} left out as reworded"] if left_out else []
        opening = f"{path} changed between releases, so what both have was compared"
        comparison.notes.append("; ".join([opening, *added, *omission]) + ".")
    reasons = [words for of_run in unpaired.values() for words in of_run]
    is_whole = not reasons
    if pairing.worst:
        reasons.insert(0, f"differs in {pairing.differing_rows} of {pairing.rows} rows")
    if reasons:
        comparison.tables.append(TableDifference(path, "; ".join(reasons), pairing.worst))
    return is_whole and "verdict" not in pairing.differing_columns


def _compare_tables(runs: Runs, comparison: Comparison) -> None:
    tables = _tables_of(runs, comparison.notes)
    shared = tables["A"] & tables["B"]
    for path in _PROVENANCE:
        if path in shared:
            comparison.data += changes(provenance(runs["A"], path), provenance(runs["B"], path))
    comparison.verdicts_agree = _CLAIMS in shared
    for path in sorted(tables["A"] | tables["B"]):
        holder, other = ("A", "B") if path in tables["A"] else ("B", "A")
        if path in shared:
            verdicts_agree = _compare_table(path, runs, comparison)
            if path == _CLAIMS:
                comparison.verdicts_agree = verdicts_agree
        elif runs[other].format == 1 and is_added(path):
            comparison.notes.append(
                f"Only {holder} has {path}; {other}'s release did not write it."
            )
            continue
        else:
            comparison.tables.append(TableDifference(path, f"only {holder} has it"))
        comparison.tables_compared += 1
    comparison.headlines_agree = all(table.path != _HEADLINES for table in comparison.tables)


def compare_runs(first: Path, second: Path) -> Comparison:
    """Compare two runs, each a folder or a zip, and change neither."""
    if first.resolve() == second.resolve():
        raise ForwardbuyError(f"A and B are both {first}. Give two different runs.")
    comparison = Comparison(str(first), str(second))
    with opened_run(first) as a, opened_run(second) as b:
        comparison.config = changes(a.manifest_config, b.manifest_config)
        comparison.versions = version_changes(a, b)
        _compare_tables({"A": a, "B": b}, comparison)
    return comparison
