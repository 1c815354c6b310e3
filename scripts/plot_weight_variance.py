"""Draw Figure 8 or 13."""

from forwardbuy.plots.style import save
from forwardbuy.replication.figures.risk_weights import weight_variance
from forwardbuy.replication.workflow.job import Job


def run(job: Job) -> None:
    save(
        weight_variance(job.read("summary"), job.read("weights"), job.commodity.unit),
        job.files("figure"),
    )
