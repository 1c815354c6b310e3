"""Refresh the small pictures that the docs show."""

from forwardbuy.replication.figures.saving import write_thumbnails
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> None:
    write_thumbnails(job.files("figures"), job.folder / "docs/figures")


SCRIPT = Script(
    run,
    inputs={"figures": "the figures"},
)

if __name__ == "__main__":
    SCRIPT.main()
