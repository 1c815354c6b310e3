"""Run every policy over one window, for more replicates than CSV suits."""

from forwardbuy.replication.analysis.summary import summarise
from forwardbuy.replication.experiment.demand import DemandDraws
from forwardbuy.replication.experiment.large import costs_by_policy
from forwardbuy.replication.experiment.weights import RiskWeights
from forwardbuy.replication.experiment.window import Experiment
from forwardbuy.replication.tables.parquet import writing_parts
from forwardbuy.replication.workflow.job import Job, Tables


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
