"""Compare the headline results with the committed ones."""

from forwardbuy.analysis.headlines import compare_headlines
from forwardbuy.tables import read_table
from forwardbuy.workflow.job import Job


def run(job: Job) -> None:
    compare_headlines(
        *(read_table(job.files(name)[0], as_text=True) for name in ("found", "expected"))
    )
