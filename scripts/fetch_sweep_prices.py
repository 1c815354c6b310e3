"""Get every series for a sweep, as a run does, but add nothing to data/raw/."""

from dataclasses import replace

from forwardbuy.replication.fetching.options import fetch_options
from forwardbuy.replication.fetching.sources import fetch_all
from forwardbuy.replication.tables.experiment import SERIES, SOURCES
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import Config, Tables, main, writes


@writes(sources=SOURCES, series=SERIES)
def run(config: Config, job: Job) -> Tables:
    # The newest file in data/raw/ is the one that the run would read next.
    options = replace(fetch_options(config, job.folder), keeps_files=False)
    tables, sources = fetch_all(config.deflator, config.commodities, options)
    return {"sources": sources} | dict(zip(job.outputs["series"], tables.values(), strict=True))


if __name__ == "__main__":
    main(run)
