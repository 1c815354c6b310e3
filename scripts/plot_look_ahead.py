"""Draw the two fits side by side."""

from forwardbuy.plots.style import save
from forwardbuy.replication.figures.evidence import look_ahead
from forwardbuy.replication.workflow.job import Job


def run(job: Job) -> None:
    save(look_ahead(job.by_label("fits")), job.files("figure"))
