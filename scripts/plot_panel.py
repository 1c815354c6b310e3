"""Draw the panel and the month-end study."""

from forwardbuy.plots.style import save
from forwardbuy.replication.figures.panel import month_end_ratios, panel_ratios
from forwardbuy.replication.workflow.job import Job


def run(job: Job) -> None:
    save(panel_ratios(job.read("ratios")), job.files("panel"))
    save(month_end_ratios(job.read("quotes")), job.files("month_ends"))
