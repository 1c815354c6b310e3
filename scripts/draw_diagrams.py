"""Draw Figures 1 to 3."""

from forwardbuy.plots.style import save
from forwardbuy.replication.figures.diagrams import (
    monthly_loop,
    original_algorithm,
    revised_algorithm,
)
from forwardbuy.replication.workflow.job import Job


def run(job: Job) -> None:
    save(original_algorithm(), job.files("original"))
    save(monthly_loop(), job.files("loop"))
    save(revised_algorithm(), job.files("revised"))
