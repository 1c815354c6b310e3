"""Gather the daily quotes of all EIA's spot prices."""

from forwardbuy.replication.fetching.options import fetch_options
from forwardbuy.replication.studies.series import gather_spot_quotes
from forwardbuy.replication.tables.studies import SPOT_INPUTS, SPOT_QUOTES
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import Config, Tables, main, writes


@writes(quotes=SPOT_QUOTES, inputs=SPOT_INPUTS)
def run(config: Config, job: Job) -> Tables:
    return gather_spot_quotes(config.studies, fetch_options(config, job.folder))


if __name__ == "__main__":
    main(run)
