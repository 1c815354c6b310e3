"""Refresh the small pictures that the docs show, and their copy of the article."""

import shutil
from pathlib import Path
from typing import Annotated

from forwardbuy.replication.figures.saving import write_thumbnails
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import main


def run(
    figures: Annotated[list[Path], "the figures"],
    job: Job,
    article: Annotated[list[Path] | None, "the article, to copy to docs/"] = None,
) -> None:
    write_thumbnails(figures, job.folder / "docs/figures")
    for path in article or []:
        shutil.copyfile(path, job.folder / "docs" / path.name)


if __name__ == "__main__":
    main(run)
