"""Compare the headline results with the committed ones."""

from forwardbuy.files.csv_tables import read_table
from forwardbuy.replication.analysis.summary import compare_headlines
from forwardbuy.replication.tables.evidence import HEADLINES
from forwardbuy.replication.tables.experiment import SOURCES
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> None:
    names = "headlines", "expected", "expected_on_snapshot"
    tables = [read_table(job.files(name)[0], as_text=True) for name in names]
    compare_headlines(*tables, job.read("sources"))


SCRIPT = Script(
    run,
    inputs={
        "headlines": HEADLINES,
        "sources": SOURCES,
        "expected": "a table of expected headlines",
        "expected_on_snapshot": "a table of expected headlines",
    },
)

if __name__ == "__main__":
    SCRIPT.main()
