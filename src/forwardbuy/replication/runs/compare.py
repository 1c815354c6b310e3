"""Compare two finished runs by what went into them and by what their tables hold."""

import json
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.integrity import sha256_of
from forwardbuy.replication.runs.finished import (
    PROVENANCE_TABLES,
    STUDIES_FOLDERS,
    TABLE_ENDINGS,
    FinishedRun,
    is_output_path,
    open_studies,
    recorded_config,
    studies_files,
    why_stale,
)
from forwardbuy.replication.runs.progress import Progress, progress_of, progress_words
from forwardbuy.replication.tables.catalogue import declaration_of, is_declared, read_result
from forwardbuy.replication.tables.declaration import LITERAL_SLACK, Table
from forwardbuy.replication.tables.differences import Difference, Side
from forwardbuy.replication.tables.reader import TableError, cell_words, key_words
from forwardbuy.replication.workflow.layout import MANIFEST, SOURCES_FILE

Runs = dict[str, FinishedRun]
"""The two runs, as A and B."""

_CLAIMS, _HEADLINES = "results/claims.csv", "results/headlines.csv"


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
    """What differs between the runs `a` and `b`. `progress` has an entry for each folder."""

    a: str
    b: str
    progress: list[Progress] = field(default_factory=list)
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
        """Whether every table agrees, and neither folder is part of the way through a rerun."""
        return not self.tables and not any(folder.is_unfinished for folder in self.progress)


def comparison_json(comparison: Comparison) -> str:
    """Return the comparison as a JSON object."""
    lead = {"agrees": comparison.agrees, "summary": " ".join(_lead(comparison))}
    return json.dumps(lead | asdict(comparison), indent=2)


def _lead(comparison: Comparison) -> list[str]:
    """Say what was made in each folder, beginning with one that falls short."""
    folders = sorted(comparison.progress, key=lambda each: each.made in (None, each.tables))
    return list(map(progress_words, folders)) or ["A and B are both zips, so no log was read."]


def _conclusion(comparison: Comparison) -> str:
    count = comparison.tables_compared
    if comparison.tables:
        return f"The runs differ in {len(comparison.tables)} of {count} tables."
    if unfinished := [folder.run for folder in comparison.progress if folder.is_unfinished]:
        return (
            f"No table differs so far, but the rerun in {' and '.join(unfinished)} is unfinished, "
            "so this is no reproduction."
        )
    shortfalls = [
        f" {folder.tables - (folder.made or 0)} of {folder.run}'s may not have been made again."
        for folder in comparison.progress
        if folder.made not in (None, folder.tables)
    ]
    return (
        f"The runs agree in all {count} tables compared.{''.join(shortfalls)} Figures and reports "
        "were not compared."
    )


def _value_words(value: Any) -> str:
    return "none" if value is None or value == "" else printable(str(value), 100)


def comparison_text(comparison: Comparison) -> str:
    """Return what was made in each folder, what went into the runs, and how the results differ."""
    lines = [*_lead(comparison), "", f"A: {comparison.a}", f"B: {comparison.b}", ""]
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
    lines += [*comparison.notes, "", _conclusion(comparison)]
    return "\n".join(printable(line, 1000) for line in lines)


def _unpack_results(archive: zipfile.ZipFile, folder: Path, name: str) -> None:
    tops = {entry.removesuffix(MANIFEST) for entry in archive.namelist()}
    tops = {top for top in tops if top + MANIFEST in archive.namelist() and top.count("/") <= 1}
    if len(tops) != 1:
        raise ForwardbuyError(
            f"{name} does not hold one finished run. Give a zip that `forwardbuy deposit` wrote."
        )
    top = tops.pop()
    folders = f"{top}results/", f"{top}figures/"
    entries = [entry for entry in archive.infolist() if entry.filename.startswith(folders)]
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
    table = read_result(path, run.folder, run.format)
    rows = table.astype(str).set_index(declaration_of(path).keys).to_dict("index")
    return {key: {name: cell for name, cell in row.items() if cell} for key, row in rows.items()}


def _compare_provenance(path: str, runs: Runs, comparison: Comparison) -> None:
    """Record how the data were obtained. The runs may differ in that, but each must say."""
    accounts, faults = [], []
    for name, run in runs.items():
        try:
            accounts.append(provenance(run, path))
        except TableError as error:
            faults.append(f"in {name}, {error.fault}")
            continue
        needed = [row["series"] for row in run.inputs] if path == SOURCES_FILE else []
        if absent := [series for series in needed if series not in accounts[-1]]:
            faults.append(f"in {name}, the row for series {absent[0]} is missing")
    if faults:
        comparison.tables.append(TableDifference(path, "; ".join(faults)))
    else:
        comparison.data += changes(*accounts)


def version_changes(first: FinishedRun, second: FinishedRun) -> list[Change]:
    """Return the packages that differ, and the workflow's files if both runs recorded them."""
    differing = changes({"manifest format": first.format}, {"manifest format": second.format})
    differing += changes(first.versions, second.versions)
    if first.code and second.code:
        short = [{path: str(sha)[:12] for path, sha in r.code.items()} for r in (first, second)]
        differing += changes(*short)
    return differing


def _studies_tables(run: FinishedRun, name: str, notes: list[str]) -> set[str]:
    """Return the tables of the run's studies, unless they are stale."""
    if studies := open_studies(run):
        if reason := why_stale(studies, run):
            notes.append(f"The studies of {name} are stale, and were not compared: {reason}.")
            return set()
        tables = (path for path in studies.outputs if path.endswith(TABLE_ENDINGS))
        return {path for path in tables if path.startswith(STUDIES_FOLDERS)}
    paths = {path for path in studies_files(run) if is_declared(path)}
    if paths:
        notes.append(f"The studies of {name} have no manifest, so they may be of another config.")
    return paths


def _tables_of(runs: Runs, notes: list[str]) -> dict[str, set[str]]:
    """Return each run's tables, with those of the studies and the figures if both have any."""
    studies = {name: _studies_tables(run, name, notes) for name, run in runs.items()}
    if len(holders := [name for name in runs if studies[name]]) == 1:
        notes.append(f"Only {holders[0]} has the studies, so they were not compared.")
        studies[holders[0]] = set()
    tables = {
        name: {path for path in run.outputs if path.endswith(TABLE_ENDINGS)} | studies[name]
        for name, run in runs.items()
    }
    # An earlier release wrote none, and a copy of results/ alone has none.
    numbers = {name: {p for p in tables[name] if p.startswith("figures/")} for name in runs}
    holders = [n for n, run in runs.items() if any((run.folder / p).is_file() for p in numbers[n])]
    if len(holders) == len(runs):
        return tables
    if holders:
        notes.append(f"Only {holders[0]} has the figures' numbers, so they were not compared.")
    return {name: tables[name] - numbers[name] for name in runs}


def _tables_as_they_are(path: str, runs: Runs) -> list[pd.DataFrame]:
    tables = []
    for name, run in runs.items():
        try:
            tables.append(read_result(path, run.folder, run.format, must_be_whole=False))
        except TableError as error:
            raise ForwardbuyError(f"in {name}, {error.fault}") from None
    return tables


def _lone_columns_words(run: str, names: list[str]) -> list[str]:
    if not names:
        return []
    return [f"only {run} has the column{'s' * (len(names) > 1)} {', '.join(names)}"]


def _lone_rows_words(run: str, side: Side, keys: list[str]) -> list[str]:
    rows = side.lone_rows
    if not len(rows):
        return []
    more = f" and {len(rows) - 1} more" if len(rows) > 1 else ""
    return [f"only {run} has the row for {key_words(side.table, rows[0], keys)}{more}"]


def _unpaired(difference: Difference, declared: Table, runs: Runs) -> tuple[list[str], list[str]]:
    """Word the columns and rows that one run lacks: those it should have, and those added later."""
    lacking, added = [], []
    for name, other, side in (("A", "B", difference.ours), ("B", "A", difference.theirs)):
        theirs, ours = runs[other].format, runs[name].format
        later = [
            column_name
            for column_name, column in declared.columns_for(side.table).items()
            if column_name in side.lone_columns and theirs < column.added_in <= ours
        ]
        added += _lone_columns_words(name, later)
        lacking += _lone_columns_words(name, [n for n in side.lone_columns if n not in later])
        if declared.grew_after(theirs, ours):
            added += _lone_rows_words(name, side, declared.keys)
        else:
            lacking += _lone_rows_words(name, side, declared.keys)
    return lacking, added


def _compare_table(path: str, runs: Runs, comparison: Comparison) -> bool:
    """Put any difference in `comparison`, and say whether the table's verdicts, if any, agree."""
    hashes = {name: sha256_of(run.folder / path) for name, run in runs.items()}
    if missing := [name for name in runs if not hashes[name]]:
        comparison.tables.append(TableDifference(path, f"is missing from {' and '.join(missing)}"))
        return False
    if path in PROVENANCE_TABLES:
        _compare_provenance(path, runs, comparison)
        return True
    if hashes["A"] == hashes["B"]:
        return True
    try:
        declared, (a, b) = declaration_of(path), _tables_as_they_are(path, runs)
    except ForwardbuyError as error:
        comparison.tables.append(TableDifference(path, str(error).rstrip(".")))
        return False
    formats = sorted(run.format for run in runs.values())
    columns = declared.columns_for([*a, *b])
    left_out = [name for name, column in columns.items() if column.changed_after(*formats)]
    a, b = (table.drop(columns=left_out, errors="ignore") for table in (a, b))
    is_literal = any(run.config.engine == "literal" for run in runs.values())
    difference = Difference(a, b, declared, LITERAL_SLACK if is_literal else 0.0)
    lacking, added = _unpaired(difference, declared, runs)
    if declared.changed_after(*formats):
        omission = [f"{', '.join(left_out)} left out as changed"] if left_out else []
        opening = f"{path} changed between releases, so what both have was compared"
        comparison.notes.append("; ".join([opening, *added, *omission]) + ".")
    reasons, worst = lacking, None
    if cell := difference.worst_cell():
        key = key_words(a, cell.row, declared.keys)
        worst = WorstRow(key, cell.column, cell_words(cell.ours), cell_words(cell.theirs))
        count = f"differs in {difference.differing_rows} of {len(difference.excess)} rows"
        reasons = [count, *lacking]
    if reasons:
        comparison.tables.append(TableDifference(path, "; ".join(reasons), worst))
    return not lacking and "verdict" not in difference.differing_columns


def _compare_tables(runs: Runs, tables: dict[str, set[str]], comparison: Comparison) -> None:
    shared = tables["A"] & tables["B"]
    comparison.verdicts_agree = _CLAIMS in shared
    for path in sorted(tables["A"] | tables["B"]):
        holder, other = ("A", "B") if path in tables["A"] else ("B", "A")
        if path in shared:
            verdicts_agree = _compare_table(path, runs, comparison)
            if path == _CLAIMS:
                comparison.verdicts_agree = verdicts_agree
        elif is_declared(path) and declaration_of(path).added_in > runs[other].format:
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
        comparison.config = changes(recorded_config(a.config), recorded_config(b.config))
        comparison.versions = version_changes(a, b)
        runs = {"A": a, "B": b}
        tables = _tables_of(runs, comparison.notes)
        for name, path in (("A", first), ("B", second)):
            if path.is_dir():
                comparison.progress.append(progress_of(name, runs[name], tables[name]))
        _compare_tables(runs, tables, comparison)
    return comparison
