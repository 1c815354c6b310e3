"""Join the literal engine's parts into the tables that the fast engine writes."""

from forwardbuy.replication.analysis.summary import summarise
from forwardbuy.replication.experiment.literal_parts import join_parts
from forwardbuy.replication.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    tables = {name: join_parts(job.read(name)) for name in ("costs", "ledger", "differences")}
    return tables | {"summary": summarise(tables["costs"])}
