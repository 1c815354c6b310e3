"""Draw Figures 1 to 3."""

from forwardbuy.replication.figures.diagrams import (
    monthly_loop,
    original_algorithm,
    revised_algorithm,
)
from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> None:
    save(original_algorithm(), job.files("original"))
    save(monthly_loop(), job.files("loop"))
    save(revised_algorithm(), job.files("revised"))


SCRIPT = Script(
    run,
    outputs={
        "original": "a figure, as .pdf, .png or both",
        "loop": "a figure, as .pdf, .png or both",
        "revised": "a figure, as .pdf, .png or both",
    },
)

if __name__ == "__main__":
    SCRIPT.main()
