"""Solve a sample of decisions again as printed, and add up the ledgers."""

from forwardbuy.model.forecasts import Outlook
from forwardbuy.replication.analysis.ledger_checks import ledger_balances, resolve_decisions
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.window import Experiment
from forwardbuy.replication.tables.evidence import BALANCES, DECISIONS
from forwardbuy.replication.tables.experiment import (
    COSTS,
    COVARIANCES,
    FORECASTS,
    LEDGER,
    SOLUTIONS,
)
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    config, weights, ledger = job.config, RiskWeights.from_config(job.config), job.read("ledger")
    experiment = Experiment.from_solutions(job.read("solutions"), "evaluation", weights)
    outlook = Outlook.from_tables(job.read("forecasts"), job.read("covariances"), "evaluation")
    sample = config.audit.decisions, config.seed
    return {
        "decisions": resolve_decisions(ledger, experiment, outlook, weights, *sample),
        "balances": ledger_balances(ledger, job.read("costs"), experiment.holding_cost),
    }


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config"},
    inputs={
        "solutions": SOLUTIONS,
        "forecasts": FORECASTS,
        "covariances": COVARIANCES,
        "ledger": LEDGER,
        "costs": COSTS,
    },
    outputs={"decisions": DECISIONS, "balances": BALANCES},
)

if __name__ == "__main__":
    SCRIPT.main()
