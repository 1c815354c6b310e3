"""Refresh the small pictures that the docs show."""

from forwardbuy.plots.thumbnails import write_thumbnails
from forwardbuy.workflow.job import Job


def run(job: Job) -> None:
    write_thumbnails(job.inputs["figures"], "docs/figures")
