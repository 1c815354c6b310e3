"""Run every policy and risk weight over one window."""

from forwardbuy.replication.analysis.summary import summarise
from forwardbuy.replication.experiment.inputs import demands_of, experiment_of
from forwardbuy.replication.tables.experiment import (
    COSTS,
    DEMANDS,
    EXTRA_SOLUTIONS,
    LEDGER,
    POLICY_DEMANDS,
    SOLUTIONS,
    SUMMARY,
)
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    experiment, demands = experiment_of(job), demands_of(job)
    costs, ledger = (
        experiment.costs(demands),
        experiment.ledger(demands, job.config.ledger_replicates),
    )
    return {"costs": costs, "summary": summarise(costs), "ledger": ledger}


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config", "window": "tuning or evaluation"},
    inputs={
        "solutions": SOLUTIONS,
        "extra": EXTRA_SOLUTIONS,
        "demands": DEMANDS,
        "own_demands": POLICY_DEMANDS,
    },
    outputs={"costs": COSTS, "ledger": LEDGER, "summary": SUMMARY},
)

if __name__ == "__main__":
    SCRIPT.main()
