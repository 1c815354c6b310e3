"""Run the evaluation window under the in-sample and the real-time fit."""

from forwardbuy.replication.analysis.choice_tables import FITS
from forwardbuy.replication.analysis.look_ahead import compare_fits
from forwardbuy.replication.experiment.cost_tables import DEMANDS, POLICY_DEMANDS
from forwardbuy.replication.experiment.forecast_tables import EXTRA_SOLUTIONS, SOLUTIONS
from forwardbuy.replication.experiment.inputs import demands_of
from forwardbuy.replication.experiment.weights import RiskWeights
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
