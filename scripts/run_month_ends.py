"""Compare monthly averages with month-end quotes."""

from forwardbuy.loading import load_extra_policies
from forwardbuy.replication.studies.panel import run_month_ends
from forwardbuy.replication.studies.trials import Trial
from forwardbuy.replication.tables.studies import MONTH_ENDS, STUDY_SERIES
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    trial = Trial.from_config(job.config, load_extra_policies(job.config.extra_policies))
    return {"ratios": run_month_ends(job.read("series"), trial, job.config.studies.design[0])}


SCRIPT = Script(
    run,
    inputs={"series": STUDY_SERIES},
    outputs={"ratios": MONTH_ENDS},
)

if __name__ == "__main__":
    SCRIPT.main()
