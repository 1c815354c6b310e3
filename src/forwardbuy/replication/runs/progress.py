"""How many of a folder's tables were made there. An unzipped deposit has them all from the start.

A deposit has no logs, so a job's log is the evidence that a table was made in the folder.
"""

from collections.abc import Set
from dataclasses import dataclass

from forwardbuy.files.integrity import rows_sha256_of
from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.workflow.job import last_writers
from forwardbuy.replication.workflow.layout import MANIFEST, STUDIES_MANIFEST


@dataclass(frozen=True)
class Progress:
    """The logs of the folder `run`, A or B, show that it `made` so many of its `tables`.

    `made` is None if the run's release did not log that. `is_unfinished` says that a rerun
    has begun there and has not reached its end.
    """

    run: str
    made: int | None
    tables: int
    is_unfinished: bool


def progress_of(name: str, run: FinishedRun, tables: Set[str]) -> Progress:
    """Return how many of these tables are as a job in the run's folder wrote them."""
    writers = last_writers(run.folder)
    if run.format == 1 and not writers:
        return Progress(name, None, len(tables), is_unfinished=False)
    logged = tables & writers.keys()
    made = [p for p in logged if rows_sha256_of(run.folder / p) == writers[p]["written"][p]]
    # The studies are a target of their own, which a whole rerun of the rest need not begin.
    main = tables & run.outputs.keys()
    is_unfinished = any(
        part & logged and part - logged and manifest not in writers
        for manifest, part in ((MANIFEST, main), (STUDIES_MANIFEST, tables - main))
    )
    return Progress(name, len(made), len(tables), is_unfinished)


def progress_words(progress: Progress) -> str:
    """Say how many tables were made in the folder, and what follows if that is not all."""
    name, made, tables = progress.run, progress.made, progress.tables
    if made is None:
        return f"The release that made {name} did not log which tables were made in its folder."
    if made == tables:
        return f"All {tables} tables of {name} were made in its folder, as its logs show."
    opening = f"{made} of the {tables} tables of {name} were made again in its folder"
    if progress.is_unfinished:
        return f"{opening}: its rerun is unfinished. Run the workflow there to its end."
    if made:
        return (
            f"{opening}. No log shows that the other {tables - made} were, so they are no "
            "evidence of a reproduction."
        )
    return f"{opening}, as far as any log shows. If it is an unzipped deposit, rerun it first."
