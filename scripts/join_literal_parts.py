"""Join the literal engine's parts into the tables that the fast engine writes."""

from forwardbuy.replication.analysis.summary import summarise
from forwardbuy.replication.experiment.window import join_parts
from forwardbuy.replication.tables.experiment import (
    COSTS,
    DIFFERENCES,
    LEDGER,
    PART_COSTS,
    PART_DIFFERENCES,
    PART_LEDGER,
    SUMMARY,
)
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    tables = {name: join_parts(job.read(name)) for name in ("costs", "ledger", "differences")}
    return tables | {"summary": summarise(tables["costs"])}


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config", "window": "tuning or evaluation"},
    inputs={"costs": PART_COSTS, "ledger": PART_LEDGER, "differences": PART_DIFFERENCES},
    outputs={"costs": COSTS, "ledger": LEDGER, "summary": SUMMARY, "differences": DIFFERENCES},
)

if __name__ == "__main__":
    SCRIPT.main()
