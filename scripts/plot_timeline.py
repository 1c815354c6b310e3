"""Draw the price, and each policy's stock and saving, over the evaluation window."""

from forwardbuy.plots.style import save
from forwardbuy.replication.figures.timeline import saving_timeline
from forwardbuy.replication.workflow.job import Job


def run(job: Job) -> None:
    save(saving_timeline(job.read("timeline"), job.commodity.unit), job.files("figure"))
