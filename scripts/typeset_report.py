"""Typeset the replication report."""

from forwardbuy.workflow.documents import typeset
from forwardbuy.workflow.job import Job
from forwardbuy.workflow.targets import read_rows
from forwardbuy.workflow.verdict import verdict_sentence


def run(job: Job) -> None:
    tables = (read_rows(job.locate(f"results/{name}.csv")) for name in ("claims", "departures"))
    typeset(job, verdict=verdict_sentence(*tables))
