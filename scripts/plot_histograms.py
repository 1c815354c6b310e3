"""Draw Figure 6 or 11."""

from forwardbuy.plots.style import save
from forwardbuy.replication.figures.policy_costs import cost_histograms
from forwardbuy.replication.workflow.job import Job


def run(job: Job) -> None:
    tables = job.read("costs"), job.read("weights"), job.read("normality")
    save(cost_histograms(*tables, job.commodity.unit), job.files("figure"))
