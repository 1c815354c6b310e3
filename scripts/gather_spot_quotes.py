"""Gather the daily quotes of all EIA's spot prices."""

from forwardbuy.replication.fetching.options import fetch_options
from forwardbuy.replication.studies.series import gather_spot_quotes
from forwardbuy.replication.tables.studies import SPOT_INPUTS, SPOT_QUOTES
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    return gather_spot_quotes(job.config.studies, fetch_options(job.config, job.folder))


SCRIPT = Script(run, outputs={"quotes": SPOT_QUOTES, "inputs": SPOT_INPUTS})

if __name__ == "__main__":
    SCRIPT.main()
