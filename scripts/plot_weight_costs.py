"""Draw Figure 7 or 12."""

from forwardbuy.plots.risk_weights import weight_costs
from forwardbuy.plots.style import save
from forwardbuy.workflow.job import Job


def run(job: Job) -> None:
    save(weight_costs(job.read("summary"), job.read("weights")), job.files("figure"))
