"""Compare the headline results with the committed ones."""

from forwardbuy.replication.analysis.headlines import compare_headlines
from forwardbuy.replication.workflow.job import Job
from forwardbuy.tables import read_table


def run(job: Job) -> None:
    compare_headlines(
        *(read_table(job.files(name)[0], as_text=True) for name in ("found", "expected"))
    )
