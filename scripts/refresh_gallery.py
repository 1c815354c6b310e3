"""Refresh the small pictures that the docs show."""

from pathlib import Path
from typing import Annotated

from forwardbuy.replication.figures.saving import write_thumbnails
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import main


def run(figures: Annotated[list[Path], "the figures"], job: Job) -> None:
    write_thumbnails(figures, job.folder / "docs/figures")


if __name__ == "__main__":
    main(run)
