"""Run the evaluation window under the in-sample and the real-time fit."""

from forwardbuy.replication.analysis.look_ahead import compare_fits
from forwardbuy.replication.experiment.demand import demands_from
from forwardbuy.replication.experiment.weights import RiskWeights
from forwardbuy.replication.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    solutions = {fit: job.read(fit) for fit in ("in_sample", "real_time")}
    demands, weights = (
        demands_from(job.read("demands"), job.read_optional("own_demands")),
        RiskWeights.from_config(job.config),
    )
    return {"fits": compare_fits(solutions, demands, weights, job.read_optional("extra"))}
