"""Run every policy over one window, for more replicates than CSV suits."""

from forwardbuy.analysis.summary import summarise
from forwardbuy.parquet import writing_parts
from forwardbuy.policy.weights import RiskWeights
from forwardbuy.simulation.demand import DemandDraws
from forwardbuy.simulation.experiment import Experiment
from forwardbuy.simulation.large import costs_by_policy
from forwardbuy.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    config, window, weights = (
        job.config,
        job.wildcards["window"],
        RiskWeights.from_config(job.config),
    )
    experiment = Experiment.from_solutions(
        job.read("solutions"), window, weights, job.read_optional("extra")
    )
    draws = DemandDraws.from_config(
        config, job.wildcards["commodity"], window, len(experiment.months)
    )
    parts = costs_by_policy(experiment, draws.of, config.replicates, config.chunk_size)
    return {"summary": summarise(writing_parts(parts, job.files("costs")[0]))}
