"""Typeset the replication report."""

from forwardbuy.replication.reports.documents import typeset
from forwardbuy.replication.reports.verdict import verdict_sentence
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.layout import read_rows
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> None:
    tables = (read_rows(job.locate(f"results/{name}.csv")) for name in ("claims", "departures"))
    typeset(job, verdict=verdict_sentence(*tables))


SCRIPT = Script(
    run,
    inputs={
        "source": "the document's Typst source",
        "parts": "what that source includes",
        "tables": "the result tables",
        "figures": "the figures",
    },
    outputs={"document": "the document, as PDF"},
)

if __name__ == "__main__":
    SCRIPT.main()
