"""Draw the user's policies beside the paper's four."""

from forwardbuy.plots.style import save
from forwardbuy.replication.figures.extra_policies import extra_policy_costs
from forwardbuy.replication.workflow.job import Job


def run(job: Job) -> None:
    save(extra_policy_costs(job.by_label("fits"), job.by_label("weights")), job.files("figure"))
