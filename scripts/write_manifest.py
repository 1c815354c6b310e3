"""Record the run's inputs, config, versions and outputs."""

from pathlib import Path
from typing import Annotated

from forwardbuy.replication.runs.manifest import write_manifest
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import main


def run(
    snakemake: Annotated[str, "its version, which a job under conda cannot look up"],
    tables: Annotated[list[Path], "the result tables"],
    figures: Annotated[list[Path], "the figures"],
    document: Annotated[list[Path], "the document, as PDF"],
    out_manifest: Annotated[list[Path], "the manifest, as JSON"],
    job: Job,
) -> None:
    write_manifest(job, snakemake, out_manifest[0])


if __name__ == "__main__":
    main(run)
