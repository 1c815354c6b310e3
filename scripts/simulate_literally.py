"""Run one risk weight over one window, solving IM(i,j) and SM(i,j) for every replicate."""

from forwardbuy.model.forecasts import Outlook
from forwardbuy.replication.experiment.inputs import demands_of, experiment_of
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.window import literal_part
from forwardbuy.replication.tables.experiment import (
    COVARIANCES,
    DEMANDS,
    EXTRA_SOLUTIONS,
    FORECASTS,
    PART_COSTS,
    PART_DIFFERENCES,
    PART_LEDGER,
    POLICY_DEMANDS,
    SOLUTIONS,
)
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    window = job.wildcards["window"]
    return literal_part(
        experiment_of(job),
        Outlook.from_tables(job.read("forecasts"), job.read("covariances"), window),
        demands_of(job),
        RiskWeights.from_config(job.config),
        float(job.wildcards["weight"]),
        job.config.ledger_replicates,
        solves=not job.is_audit,
    )


SCRIPT = Script(
    run,
    wildcards={
        "commodity": "its name in the config",
        "window": "tuning or evaluation",
        "weight": "the risk weight k",
    },
    inputs={
        "solutions": SOLUTIONS,
        "forecasts": FORECASTS,
        "covariances": COVARIANCES,
        "extra": EXTRA_SOLUTIONS,
        "demands": DEMANDS,
        "own_demands": POLICY_DEMANDS,
    },
    outputs={"costs": PART_COSTS, "ledger": PART_LEDGER, "differences": PART_DIFFERENCES},
)

if __name__ == "__main__":
    SCRIPT.main()
