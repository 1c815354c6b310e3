"""Run the evaluation window under the in-sample and the real-time fit."""

from forwardbuy.replication.analysis.savings import compare_fits
from forwardbuy.replication.experiment.inputs import demands_of
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.tables.experiment import (
    DEMANDS,
    EXTRA_SOLUTIONS,
    FITS,
    POLICY_DEMANDS,
    SOLUTIONS,
)
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    solutions = {fit: job.read(fit) for fit in ("in_sample", "real_time")}
    demands, weights = demands_of(job), RiskWeights.from_config(job.config)
    return {"fits": compare_fits(solutions, demands, weights, job.read_optional("extra"))}


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config"},
    inputs={
        "in_sample": SOLUTIONS,
        "real_time": SOLUTIONS,
        "extra": EXTRA_SOLUTIONS,
        "demands": DEMANDS,
        "own_demands": POLICY_DEMANDS,
    },
    outputs={"fits": FITS},
)

if __name__ == "__main__":
    SCRIPT.main()
