"""Draw Figure 4 or 9."""

from forwardbuy.plots.style import save
from forwardbuy.replication.figures.price_history import price_history
from forwardbuy.replication.workflow.job import Job


def run(job: Job) -> None:
    own, base_month = job.commodity, job.config.deflator.base_month
    save(
        price_history(job.read("prices"), own.label, own.unit, own.windows, base_month),
        job.files("figure"),
    )
