"""Refresh the small pictures that the docs show."""

from forwardbuy.replication.figures.thumbnails import write_thumbnails
from forwardbuy.replication.workflow.job import Job


def run(job: Job) -> None:
    write_thumbnails(job.inputs["figures"], "docs/figures")
