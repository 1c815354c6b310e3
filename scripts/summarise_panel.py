"""Join the panel's parts, and add means and intervals."""

from forwardbuy.studies.panel import summarise_by
from forwardbuy.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    return {
        "panel": summarise_by(job.read("savings"), ["group", "span"]),
        "accuracy": job.read("scores"),
    }
