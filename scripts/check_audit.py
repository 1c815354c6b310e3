"""Stop the run if the audit found a difference above the tolerance."""

from forwardbuy.replication.analysis.ledger_checks import audit_summary
from forwardbuy.replication.tables.evidence import AUDIT, BALANCES, DECISIONS
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    tables = job.by_commodity("decisions"), job.by_commodity("balances")
    return {"audit": audit_summary(*tables, job.config.audit.tolerance)}


SCRIPT = Script(
    run,
    inputs={"decisions": DECISIONS, "balances": BALANCES},
    outputs={"audit": AUDIT},
)

if __name__ == "__main__":
    SCRIPT.main()
