"""Run every policy in real time on one part of the panel."""

from forwardbuy.loading import load_extra_policies
from forwardbuy.replication.studies.panel import run_panel
from forwardbuy.replication.studies.trials import Trial
from forwardbuy.replication.tables.studies import PART_ACCURACY, PART_SAVINGS, STUDY_SERIES
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.layout import PANEL_PARTS
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    trial = Trial.from_config(job.config, load_extra_policies(job.config.extra_policies))
    spans = {"design": job.config.studies.design, "later": job.config.studies.later}
    return run_panel(job.read("series"), int(job.wildcards["part"]), PANEL_PARTS, trial, spans)


SCRIPT = Script(
    run,
    wildcards={"part": "its number, from 0"},
    inputs={"series": STUDY_SERIES},
    outputs={"savings": PART_SAVINGS, "accuracy": PART_ACCURACY},
)

if __name__ == "__main__":
    SCRIPT.main()
