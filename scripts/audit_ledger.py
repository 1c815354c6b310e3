"""Solve a sample of decisions again as printed, and add up the ledgers."""

from forwardbuy.forecast.outlook import Outlook
from forwardbuy.replication.analysis.audit import ledger_balances, resolve_decisions
from forwardbuy.replication.experiment.weights import RiskWeights
from forwardbuy.replication.experiment.window import Experiment
from forwardbuy.replication.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    config, weights, ledger = job.config, RiskWeights.from_config(job.config), job.read("ledger")
    experiment = Experiment.from_solutions(job.read("solutions"), "evaluation", weights)
    outlook = Outlook.from_tables(job.read("forecasts"), job.read("covariances"), "evaluation")
    sample = config.audit.decisions, config.seed
    return {
        "decisions": resolve_decisions(ledger, experiment, outlook, weights, *sample),
        "balances": ledger_balances(ledger, job.read("costs"), experiment.holding_cost),
    }
