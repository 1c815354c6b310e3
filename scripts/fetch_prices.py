"""Get every series, from a saved file, a download or the snapshot."""

from forwardbuy.replication.config.resolving import fetch_options
from forwardbuy.replication.fetching.sources import fetch_all
from forwardbuy.replication.workflow.freshness import record_fetch
from forwardbuy.replication.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    config = job.config
    options = fetch_options(config, job.params["refresh"])
    tables, sources, settled = fetch_all(config.deflator, config.commodities, options)
    record_fetch(job.files("fetched")[0], job.params["token"], settled)
    return {"sources": sources} | dict(zip(job.outputs["series"], tables.values(), strict=True))
