"""Say why each claim that fails does."""

from forwardbuy.replication.analysis.diagnosis import diagnose
from forwardbuy.replication.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    evidence = job.by_commodity("probes"), job.by_commodity("limits")
    return {"diagnoses": diagnose(job.read("verdicts"), *evidence, max(job.config.risk_weights))}
