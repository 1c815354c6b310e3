"""Draw Figure 5 or 10."""

from forwardbuy.plots.style import save
from forwardbuy.replication.figures.policy_costs import cost_comparison
from forwardbuy.replication.workflow.job import Job


def run(job: Job) -> None:
    save(
        cost_comparison(job.read("summary"), job.read("weights"), job.commodity.unit),
        job.files("figure"),
    )
