"""Stop the run if the audit found a difference above the tolerance."""

from forwardbuy.replication.analysis.audit import audit_summary
from forwardbuy.replication.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    tables = job.by_commodity("decisions"), job.by_commodity("balances")
    return {"audit": audit_summary(*tables, job.config.audit.tolerance)}
