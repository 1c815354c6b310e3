"""Join the panel's parts, and add means and intervals."""

from forwardbuy.replication.studies.panel import summarise_by
from forwardbuy.replication.tables.studies import ACCURACY, PANEL, PART_ACCURACY, PART_SAVINGS
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    return {
        "panel": summarise_by(job.read("savings"), ["group", "span"]),
        "accuracy": job.read("scores"),
    }


SCRIPT = Script(
    run,
    inputs={"savings": PART_SAVINGS, "scores": PART_ACCURACY},
    outputs={"panel": PANEL, "accuracy": ACCURACY},
)

if __name__ == "__main__":
    SCRIPT.main()
