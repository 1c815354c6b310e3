"""Record the run's inputs, config, versions and outputs."""

from forwardbuy.replication.runs.manifest import write_manifest
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.records import paths_of


def run(job: Job) -> None:
    write_manifest(paths_of(job.inputs), job.config, job.files("manifest")[0])
