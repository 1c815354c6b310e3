"""Compare two finished runs by what their tables hold."""

from pathlib import Path

import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.integrity import sha256_of
from forwardbuy.replication.compare.inputs import changes, provenance, version_changes
from forwardbuy.replication.compare.opening import opened_run
from forwardbuy.replication.compare.pairing import Pairing, pair_tables
from forwardbuy.replication.compare.releases import is_added, reworded_columns
from forwardbuy.replication.compare.report import Comparison, TableDifference
from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.runs.studies import open_studies, studies_files, why_stale
from forwardbuy.replication.tables.catalogue import TABLES, declaration_of
from forwardbuy.replication.tables.keyed import read_as_written
from forwardbuy.replication.tables.tolerances import LITERAL_SLACK
from forwardbuy.replication.workflow.layout import SOURCES_FILE
from forwardbuy.replication.workflow.targets import STUDY_INPUT_FILES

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
