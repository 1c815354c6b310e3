"""Typeset the studies."""

from pathlib import Path
from typing import Annotated

from forwardbuy.replication.reports.documents import typeset
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import main


def run(
    source: Annotated[list[Path], "the document's Typst source"],
    parts: Annotated[list[Path], "what that source includes, and the claims"],
    sources: Annotated[list[Path], "as results/sources/sources.csv"],
    tables: Annotated[list[Path], "the result tables"],
    figures: Annotated[list[Path], "the figures"],
    out_document: Annotated[list[Path], "the document, as PDF"],
    job: Job,
) -> None:
    # Typst is given a copy of every input of the job.
    typeset(job, source[0], out_document[0])


if __name__ == "__main__":
    main(run)
