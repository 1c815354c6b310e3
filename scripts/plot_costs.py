"""Draw Figure 5 or 10."""

from forwardbuy.plots.policy_costs import cost_comparison
from forwardbuy.plots.style import save
from forwardbuy.workflow.job import Job


def run(job: Job) -> None:
    save(
        cost_comparison(job.read("summary"), job.read("weights"), job.commodity.unit),
        job.files("figure"),
    )
