"""Draw the two fits side by side."""

from forwardbuy.plots.evidence import look_ahead
from forwardbuy.plots.style import save
from forwardbuy.workflow.job import Job


def run(job: Job) -> None:
    save(look_ahead(job.by_label("fits")), job.files("figure"))
