"""Say why each claim that fails does."""

from forwardbuy.replication.analysis.diagnosis import GolabiEvidence, diagnose
from forwardbuy.replication.tables.evidence import (
    CLAIMS,
    DIAGNOSES,
    GOLABI_FITS,
    GOLABI_WINDOWS,
    LIMITS,
    PROBES,
)
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    evidence = job.by_commodity("probes"), job.by_commodity("limits")
    verdicts, largest = job.read("verdicts"), max(job.config.risk_weights)
    if "golabi_windows" not in job.inputs:  # The audit replays the jobs of older runs too.
        return {"diagnoses": diagnose(verdicts, *evidence, largest)}
    golabi = GolabiEvidence(verdicts, job.by_commodity("golabi_windows"))
    return {
        "diagnoses": diagnose(verdicts, *evidence, largest, golabi),
        "golabi_fits": golabi.table,
    }


SCRIPT = Script(
    run,
    inputs={
        "verdicts": CLAIMS,
        "probes": PROBES,
        "limits": LIMITS,
        "golabi_windows": GOLABI_WINDOWS,
    },
    outputs={"diagnoses": DIAGNOSES, "golabi_fits": GOLABI_FITS},
)

if __name__ == "__main__":
    SCRIPT.main()
