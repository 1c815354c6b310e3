"""Typeset the studies."""

from forwardbuy.replication.reports.documents import typeset
from forwardbuy.replication.tables.experiment import SOURCES
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> None:
    typeset(job)


SCRIPT = Script(
    run,
    inputs={
        "source": "the document's Typst source",
        "parts": "the paper's claims, as config/claims.csv",
        "sources": SOURCES,
        "tables": "the result tables",
        "figures": "the figures",
    },
    outputs={"document": "the document, as PDF"},
)

if __name__ == "__main__":
    SCRIPT.main()
