"""Typeset the studies."""

from forwardbuy.replication.reports.documents import typeset
from forwardbuy.replication.workflow.job import Job


def run(job: Job) -> None:
    typeset(job)
