"""What a run prints: a line for each job, errors in full, and at the end its result."""

from __future__ import annotations

import logging
from pathlib import Path
from typing import TYPE_CHECKING

from forwardbuy.replication.reports.verdict import verdict_sentence
from forwardbuy.replication.workflow.targets import FIRST_FIGURE, SOURCES, available, read_rows

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings

_SHOWN = {"is_forwardbuys": True}
_FITS = {"in_sample": "with the model fitted in sample", "real_time": "in real time"}


def keep_brief(logger: logging.Logger) -> None:
    """Keep Snakemake's account of each job off the terminal; its own log file still has it."""

    def is_shown(record: logging.LogRecord) -> bool:
        return record.levelno != logging.INFO or _SHOWN.items() <= vars(record).items()

    for handler in logger.handlers:
        if not isinstance(handler, logging.FileHandler):
            handler.addFilter(is_shown)


def announce(logger: logging.Logger, rule: str, wildcards: dict[str, str]) -> None:
    """Print the line for a job that starts."""
    logger.info(" ".join([f"rule {rule}:", *wildcards.values()]), extra=_SHOWN)


def _some(paths: list[str]) -> str:
    return ", ".join(paths[:3]) + (f" and {len(paths) - 3} more" if paths[3:] else "")


def _data_notices() -> list[str]:
    lines = []
    rows = read_rows(SOURCES) if Path(SOURCES).exists() else []
    for row in sorted(rows, key=lambda row: row["origin"] == "missing"):
        name, first = row["series"], FIRST_FIGURE.get(row["series"])
        if row["origin"] == "missing":
            figures = f"Figures {first}-{first + 4}" if first else "The figures"
            lines.append(f"{figures} ({name}) were NOT made. {row['notice']}")
        elif row["notice"]:
            lines.append(f"Notice on {name}: {row['notice']}")
    return lines


def _headline(name: str, config: Settings) -> str:
    weight, parts = config.published_risk_weights.revised, {}
    for row in read_rows(f"results/{name}/fits.csv"):
        if row["policy"] == "revised" and float(row["risk_weight"]) == weight:
            gain = 100 - float(row["cost_ratio"])
            parts[row["fit"]] = f"saves {gain:.2f}%" if gain >= 0 else f"costs {-gain:.2f}% more"
    both = ", and ".join(f"{parts[fit]} {words}" for fit, words in _FITS.items())
    return f"{config.commodities[name].label}: revised at k = {weight:g} {both}."


def closing_words(config: Settings, removed: list[str], kept: list[str]) -> str:
    """Return what was removed, what to know of the data, and the result if there is a report."""
    lines = [f"Removed, as no longer current: {_some(removed)}."] if removed else []
    if kept:
        lines.append(f"NOT current, but kept because you edited them: {_some(kept)}.")
    if config.replicates > config.csv_replicates:
        lines.append(
            f"A large run: costs.parquet and summary.csv have all {config.replicates:,} "
            f"replicates; the other tables and the tests use the first {config.csv_replicates:,}."
        )
    lines += _data_notices()
    documents = [
        path for path in ("paper/replication.pdf", "paper/studies.pdf") if path not in kept
    ]
    names = available(SOURCES, config.commodities)
    tables = [
        "results/claims.csv",
        "results/departures.csv",
        *(f"results/{n}/fits.csv" for n in names),
    ]
    if all(Path(path).exists() and path not in kept for path in ["paper/replication.pdf", *tables]):
        lines += [""] * bool(lines) + [f"Verdict: {verdict_sentence(*map(read_rows, tables[:2]))}"]
        lines += [_headline(name, config) for name in names]
    lines += [f"Report: {Path(path).resolve()}" for path in documents if Path(path).exists()]
    return "\n".join(["", *lines]) if lines else ""
