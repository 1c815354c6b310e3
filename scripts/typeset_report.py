"""Typeset the replication report."""

from forwardbuy.workflow.documents import typeset
from forwardbuy.workflow.job import Job


def run(job: Job) -> None:
    typeset(job)
