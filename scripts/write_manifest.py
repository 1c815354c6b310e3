"""Record the run's inputs, config, versions and outputs."""

from forwardbuy.replication.runs.manifest import write_manifest
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> None:
    write_manifest(job)


SCRIPT = Script(
    run,
    wildcards={"snakemake": "its version, which a job under conda cannot look up"},
    inputs={
        "tables": "the result tables",
        "figures": "the figures",
        "document": "the document, as PDF",
    },
    outputs={"manifest": "the manifest, as JSON"},
)

if __name__ == "__main__":
    SCRIPT.main()
