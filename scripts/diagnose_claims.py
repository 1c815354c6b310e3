"""Say why each claim that fails does."""

from forwardbuy.replication.analysis.claim_tables import CLAIMS, DIAGNOSES
from forwardbuy.replication.analysis.diagnosis import diagnose
from forwardbuy.replication.analysis.measure_tables import LIMITS, PROBES
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    evidence = job.by_commodity("probes"), job.by_commodity("limits")
    return {"diagnoses": diagnose(job.read("verdicts"), *evidence, max(job.config.risk_weights))}


SCRIPT = Script(
    run,
    inputs={"verdicts": CLAIMS, "probes": PROBES, "limits": LIMITS},
    outputs={"diagnoses": DIAGNOSES},
)

if __name__ == "__main__":
    SCRIPT.main()
