"""What went into a run and what came out, with nothing that depends on its time or place."""

import json
from pathlib import Path
from typing import Any

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.integrity import sha256_of, write_atomically
from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.tables.catalogue import latest_format
from forwardbuy.replication.workflow.code import policy_hashes, versions, workflow_hashes
from forwardbuy.replication.workflow.job import JOB_FIELDS, Job, last_writers
from forwardbuy.replication.workflow.layout import SOURCES_FILE, paths_of, read_rows
from forwardbuy.replication.workflow.lineage import results_behind


def _jobs_behind(paths: list[str], folder: Path) -> list[dict[str, Any]]:
    """Return the jobs that wrote these files, and those that wrote their inputs."""
    writers, jobs = last_writers(folder), {}
    for path in results_behind(paths, writers):
        if path not in writers:
            raise ForwardbuyError(
                f"The log of the job that wrote {folder / path} is gone, and the manifest is made "
                "from the logs. Run again with --forceall."
            )
        job = {name: writers[path][name] for name in JOB_FIELDS}
        jobs[job["rule"], *job["wildcards"].values()] = job
    return [jobs[key] for key in sorted(jobs)]


def manifest_bytes(manifest: dict[str, Any]) -> bytes:
    """Return a manifest as it is stored."""
    return (json.dumps(manifest, indent=2) + "\n").encode()


def write_manifest(job: Job, snakemake_version: str, file: Path) -> None:
    """Write, as JSON, the manifest of the files that `job` reads."""
    jobs = _jobs_behind(paths_of(job.inputs), job.folder)
    outputs = sorted(path for each in jobs for path in paths_of(each["outputs"]))
    first, count = job.config.seed, job.config.repeats.seeds
    manifest = {
        "format": latest_format(),
        "inputs": read_rows(job.locate(SOURCES_FILE)),
        "config": job.config,
        "seeds": {"demands": first, "audit": first, "repeats": [first, first + count - 1]},
        "versions": {"snakemake": snakemake_version} | versions(),
        "code": workflow_hashes(WORKFLOW_ROOT),
        "policy_code": [policy_hashes(reference) for reference in job.config.extra_policies],
        "outputs": {path: sha256_of(job.locate(path)) for path in outputs},
        "jobs": jobs,
    }
    write_atomically(file, manifest_bytes(manifest))
