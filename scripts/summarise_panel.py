"""Join the panel's parts, and add means and intervals."""

from forwardbuy.replication.studies.panel import summarise_by
from forwardbuy.replication.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    return {
        "panel": summarise_by(job.read("savings"), ["group", "span"]),
        "accuracy": job.read("scores"),
    }
