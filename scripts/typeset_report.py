"""Typeset the replication report."""

from pathlib import Path
from typing import Annotated

from forwardbuy.replication.reports.documents import typeset
from forwardbuy.replication.reports.verdict import HELD_FIXED, verdict_sentence
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.layout import read_rows
from forwardbuy.replication.workflow.script import main


def run(
    source: Annotated[list[Path], "the document's Typst source"],
    parts: Annotated[list[Path], "what that source includes"],
    tables: Annotated[list[Path], "the result tables"],
    figures: Annotated[list[Path], "the figures"],
    out_document: Annotated[list[Path], "the document, as PDF"],
    job: Job,
) -> None:
    claims = read_rows(job.locate("results/claims.csv"))
    departures = read_rows(job.locate("results/departures.csv"))
    # Typst is given a copy of every input of the job.
    typeset(
        job,
        source[0],
        out_document[0],
        verdict=verdict_sentence(claims, departures),
        held_fixed=HELD_FIXED,
    )


if __name__ == "__main__":
    main(run)
