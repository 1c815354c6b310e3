"""Typeset the article on the replication, or a plain report if the run is not the article's."""

import json
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from typst import TypstError

from forwardbuy.errors import ForwardbuyWarning, printable
from forwardbuy.replication.config.paper import DEFAULT_READING
from forwardbuy.replication.reports.documents import typeset
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.layout import (
    FIRST_FIGURE,
    SOURCES_FILE,
    available,
    read_rows,
)

_FAILED_CHECK = re.compile(r"check \[\[(.*?)\]\]")  # As `check` in style.typ words it.


def _other_readings(config: Any) -> Iterator[str]:
    for key, default in DEFAULT_READING.items():
        value: Any = config
        for name in key.split("."):
            value = value.get(name, {})
        # A commodity that was dropped has no value, and is named apart.
        if value not in (default, {}):
            ours, theirs = (json.dumps(each).strip('"') for each in (default, value))
            yield f"{key} is {theirs}, where our default reading has {ours}."


def objections(job: Job) -> list[str]:
    """Say how a run departs from the paper's design, and from our default reading of it."""
    present = available(job.locate(SOURCES_FILE), job.config.commodities)
    lines = [
        f"The run has no {name}, which the paper studies."
        for name in FIRST_FIGURE
        if name not in present
    ]
    for row in read_rows(job.locate("results/departures.csv")):
        key = f"{row['key']} of {row['commodity']}" if row["commodity"] else row["key"]
        if row["key"] == "repeats.seeds":
            lines.append(f"{key} is {row['ours']}, and a claim {row['paper']}.")
        else:
            lines.append(f"{key} is {row['ours']}, where the paper has {row['paper']}.")
    return [*lines, *_other_readings(job.config)]


def typeset_replication(job: Job, source: Path, document: Path) -> None:
    """Typeset the article if nothing speaks against it, and otherwise say why it is a report."""
    reasons = objections(job)
    if not reasons:
        try:
            typeset(job, source, document, objections=[])
            return
        except TypstError as error:
            failed = _FAILED_CHECK.search(str(error))
            if not failed:
                raise
            reasons = [f"The tables fail the article's check that {failed[1]}."]
    typeset(job, source, document, objections=reasons)
    more = " Its first page has the other reasons." if len(reasons) > 1 else ""
    warnings.warn(
        f"{document} is a plain report, and not the article: {printable(reasons[0], 300)}{more}",
        ForwardbuyWarning,
        stacklevel=2,
    )
