"""Typeset the article, or a plain report if the run departs from what it is written for."""

from pathlib import Path
from typing import Annotated

from forwardbuy.replication.reports.article import typeset_replication
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import main


def run(
    source: Annotated[list[Path], "the document's Typst source"],
    parts: Annotated[list[Path], "what that source includes"],
    tables: Annotated[list[Path], "the result tables"],
    figures: Annotated[list[Path], "the figures"],
    out_document: Annotated[list[Path], "the document, as PDF"],
    job: Job,
) -> None:
    # Typst is given a copy of every input of the job.
    typeset_replication(job, source[0], out_document[0])


if __name__ == "__main__":
    main(run)
