"""Draw the study of pricings."""

from forwardbuy.plots.style import save
from forwardbuy.replication.figures.pricings import formula_savings
from forwardbuy.replication.workflow.job import Job


def run(job: Job) -> None:
    save(formula_savings(job.read("ratios")), job.files("pricings"))
