"""Join the literal engine's parts into the tables that the fast engine writes."""

from forwardbuy.analysis.summary import summarise
from forwardbuy.simulation.literal_experiment import join_parts
from forwardbuy.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    tables = {name: join_parts(job.read(name)) for name in ("costs", "ledger", "differences")}
    return tables | {"summary": summarise(tables["costs"])}
