"""Draw Figure 7 or 12."""

from forwardbuy.plots.style import save
from forwardbuy.replication.figures.risk_weights import weight_costs
from forwardbuy.replication.workflow.job import Job


def run(job: Job) -> None:
    save(weight_costs(job.read("summary"), job.read("weights")), job.files("figure"))
