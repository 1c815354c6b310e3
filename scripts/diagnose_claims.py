"""Say why each claim that fails does."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.evidence.diagnosis import GolabiEvidence, diagnose
from forwardbuy.replication.tables.evidence import (
    CLAIMS,
    DIAGNOSES,
    GOLABI_FITS,
    GOLABI_WINDOWS,
    LIMITS,
    PROBES,
)
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import ByCommodity, Config, Tables, main, writes


@writes(diagnoses=DIAGNOSES, golabi_fits=GOLABI_FITS)
def run(
    verdicts: Annotated[DataFrame, CLAIMS],
    probes: Annotated[ByCommodity, PROBES],
    limits: Annotated[ByCommodity, LIMITS],
    golabi_windows: Annotated[ByCommodity, GOLABI_WINDOWS],
    config: Config,
    job: Job,
) -> Tables:
    largest = max(config.risk_weights)
    if "golabi_fits" not in job.outputs:  # The audit replays the jobs of older runs too.
        return {"diagnoses": diagnose(verdicts, probes, limits, largest)}
    golabi = GolabiEvidence(verdicts, golabi_windows)
    return {
        "diagnoses": diagnose(verdicts, probes, limits, largest, golabi),
        "golabi_fits": golabi.table,
    }


if __name__ == "__main__":
    main(run)
