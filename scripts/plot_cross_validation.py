"""Draw the cross-validation curves of every commodity."""

from forwardbuy.plots.style import save
from forwardbuy.replication.figures.risk_weights import cross_validation
from forwardbuy.replication.workflow.job import Job


def run(job: Job) -> None:
    save(cross_validation(job.by_label("summaries"), job.by_label("weights")), job.files("figure"))
