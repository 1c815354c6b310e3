"""Get every series, from a saved file, a download or the snapshot."""

from forwardbuy.replication.fetching.options import fetch_options
from forwardbuy.replication.fetching.sources import fetch_all
from forwardbuy.replication.tables.experiment import SERIES, SOURCES
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import Config, Tables, main, writes


@writes(sources=SOURCES, series=SERIES)
def run(config: Config, job: Job) -> Tables:
    options = fetch_options(config, job.folder)
    tables, sources = fetch_all(config.deflator, config.commodities, options)
    return {"sources": sources} | dict(zip(job.outputs["series"], tables.values(), strict=True))


if __name__ == "__main__":
    main(run)
