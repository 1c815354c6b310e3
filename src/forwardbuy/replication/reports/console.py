"""What a run prints at its end: what to know of its data and files, and its result."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from forwardbuy.replication.config.settings import Settings
from forwardbuy.replication.fetching.options import TRY_AGAIN
from forwardbuy.replication.reports.findings import run_findings, sweep_findings
from forwardbuy.replication.runs.copies import copy_notices, original_of, sort_files, unlisted_files
from forwardbuy.replication.runs.finished import current_files, recorded_config
from forwardbuy.replication.workflow.job import last_writers
from forwardbuy.replication.workflow.layout import (
    FIRST_FIGURE,
    MANIFEST,
    SOURCES_FILE,
    STUDIES_MANIFEST,
    SWEEP_PLACES,
    SWEEP_SOURCES_FILE,
    available,
    read_rows,
    study_inputs,
)

_MOST_NAMED = 8
_SWEEP_NUMBERS = "figures/sweep.csv"


def _data_notices() -> list[str]:
    lines = []
    rows = read_rows(SOURCES_FILE) if Path(SOURCES_FILE).exists() else []
    for row in sorted(rows, key=lambda row: row["origin"] == "missing"):
        name, first = row["series"], FIRST_FIGURE.get(row["series"])
        if row["origin"] == "missing":
            figures = f"Figures {first}-{first + 4}" if first else "The figures"
            lines.append(f"{figures} ({name}) were NOT made. {row['notice']}")
        elif row["notice"]:
            lines.append(f"Notice on {name}: {row['notice']}")
    return lines


def recall_failed_downloads(folder: Path) -> None:
    """Print the notice of each series that is on the snapshot because its download failed."""
    for path, whose in ((SOURCES_FILE, ""), (SWEEP_SOURCES_FILE, "the sweep's ")):
        for row in read_rows(folder / path) if (folder / path).exists() else []:
            if row.get("origin") == "snapshot" and TRY_AGAIN in (row.get("notice") or ""):
                print(f"Notice on {whose}{row['series']}: {row['notice']}", file=sys.stderr)


def _study_notices() -> list[str]:
    lacking = {
        "imf": "The studies' first chapter was NOT run on the IMF's panel, but only on the fuels.",
        "daily": "The studies' chapter on pricing was NOT run.",
        "spot": "The study of pricing on EIA's eleven spot prices was NOT run.",
    }
    lines = []
    for row in study_inputs(Path()):
        if row["found"] == "False":
            lines.append(f"{lacking[row['group']]} {row['origin']}")
        elif row.get("notice"):
            lines.append(f"Notice on the studies: {row['notice']}")
    return lines


def _leftover_notice(paths: list[str]) -> str:
    named = ", ".join(paths[:_MOST_NAMED])
    if len(paths) > _MOST_NAMED:
        named += f" and {len(paths) - _MOST_NAMED} more, which `forwardbuy audit` lists"
    return f"Kept, but not part of this run: {named}. `make clean` would remove all results."


def _unlisted_notices(current: set[str]) -> list[str]:
    unlisted = unlisted_files(Path(), current)
    lines = copy_notices(unlisted)
    if more := len(lines[_MOST_NAMED:]):
        lines[_MOST_NAMED:] = [f"`forwardbuy audit` lists these copies and {more} more."]
    if unlisted.others:
        lines.append(_leftover_notice(unlisted.others))
    return lines


def closing_words(config: Settings, earlier_writers: Mapping[str, Any]) -> str:
    """Return what to say of the jobs that have finished since `last_writers` gave these."""
    writers = last_writers(Path())
    written = [path for path, entry in writers.items() if entry != earlier_writers.get(path)]
    of_sweep = [path for path in written if path.startswith(SWEEP_PLACES)]
    lines = []
    if not of_sweep or of_sweep != written:
        lines += _run_lines(config, any(path.startswith("figures/") for path in written))
    if of_sweep:
        lines += _sweep_lines(of_sweep, config)
    return "\n" + "\n".join(lines).strip()


def _sweep_lines(written: list[str], config: Settings) -> list[str]:
    """Return what to know of a sweep's prices and copies, its result, and where that is."""
    lines = [
        f"Notice on the sweep's {row['series']}: {row['notice']}"
        for row in read_rows(SWEEP_SOURCES_FILE)
        if row["notice"]
    ]
    copies = [path.as_posix() for path in sorted(Path().glob("*/sweep.*"))]
    originals = [path for path in copies if original_of(path) is None]
    lines += copy_notices(sort_files(Path(), copies, originals))
    if _SWEEP_NUMBERS in written:
        labels = {name: commodity.label for name, commodity in config.commodities.items()}
        lines += sweep_findings(Path(_SWEEP_NUMBERS), labels)
    results = [path for path in written if Path(path).stem == "sweep"]
    if results:
        lines.append(f"The sweep wrote {', '.join(results)}.")
    return lines


def _run_lines(config: Settings, has_drawn: bool) -> list[str]:
    """Return what to know of the data and of other files, and the result if there is a report."""
    lines = _data_notices()
    if config.replicates > config.csv_replicates:
        lines.append(
            f"A large run: costs.parquet and summary.csv have all {config.replicates:,} "
            f"replicates; the other tables and the tests use the first {config.csv_replicates:,}."
        )
    current = current_files(Path(), recorded_config(config))
    if MANIFEST in current:
        lines += _unlisted_notices(current)
        if names := available(SOURCES_FILE, config.commodities):
            labels = {name: config.commodities[name].label for name in names}
            weight = config.published_risk_weights.revised
            lines += ["", *run_findings(Path("results"), labels, weight)]
    elif Path(MANIFEST).exists():
        lines.append(
            "The report and the files that were not asked for are from an earlier run, and may be "
            "out of date. Run with no target to make them again; after --touch, add --forceall."
        )
    elif has_drawn:
        lines.append(f"Figures: {Path('figures').resolve()}")
    if STUDIES_MANIFEST in current:
        lines += _study_notices()
    for document in ("paper/replication.pdf", "paper/studies.pdf"):
        if document in current:
            lines.append(f"Report: {Path(document).resolve()}")
    return lines
