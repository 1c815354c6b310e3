"""Stop the run if the audit found a difference above the tolerance."""

from typing import Annotated

from forwardbuy.replication.evidence.ledger_checks import audit_summary
from forwardbuy.replication.tables.evidence import AUDIT, BALANCES, DECISIONS
from forwardbuy.replication.workflow.script import ByCommodity, Config, Tables, main, writes


@writes(audit=AUDIT)
def run(
    decisions: Annotated[ByCommodity, DECISIONS],
    balances: Annotated[ByCommodity, BALANCES],
    config: Config,
) -> Tables:
    return {"audit": audit_summary(decisions, balances, config.audit.tolerance)}


if __name__ == "__main__":
    main(run)
