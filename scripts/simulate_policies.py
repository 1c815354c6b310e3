"""Run every policy and risk weight over one window."""

from forwardbuy.replication.analysis.summary import summarise
from forwardbuy.replication.experiment.demand import demands_from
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
    demands = demands_from(job.read("demands"), job.read_optional("own_demands"))
    costs, ledger = experiment.costs(demands), experiment.ledger(demands, config.ledger_replicates)
    return {"costs": costs, "summary": summarise(costs), "ledger": ledger}
