"""Run one risk weight over one window, solving IM(i,j) and SM(i,j) for every replicate."""

from forwardbuy.forecast.outlook import Outlook
from forwardbuy.replication.experiment.demand import demands_from
from forwardbuy.replication.experiment.literal_parts import literal_part
from forwardbuy.replication.experiment.weights import RiskWeights
from forwardbuy.replication.experiment.window import Experiment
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
    outlook = Outlook.from_tables(job.read("forecasts"), job.read("covariances"), window)
    demands, weight = (
        demands_from(job.read("demands"), job.read_optional("own_demands")),
        float(job.wildcards["weight"]),
    )
    return literal_part(
        experiment,
        outlook,
        demands,
        weights,
        weight,
        config.ledger_replicates,
        solves="is_audit" not in job.params,
    )
