"""Run every policy over one window, for more replicates than CSV suits."""

from forwardbuy.replication.analysis.summary import summarise
from forwardbuy.replication.experiment.demand import DemandDraws
from forwardbuy.replication.experiment.inputs import experiment_of
from forwardbuy.replication.experiment.window import costs_by_policy
from forwardbuy.replication.tables.experiment import EXTRA_SOLUTIONS, SOLUTIONS, SUMMARY
from forwardbuy.replication.tables.reader import writing_parts
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    config, window, experiment = job.config, job.wildcards["window"], experiment_of(job)
    draws = DemandDraws.from_config(
        config, job.wildcards["commodity"], window, len(experiment.months)
    )
    parts = costs_by_policy(experiment, draws.of, config.replicates, config.chunk_size)
    return {"summary": summarise(writing_parts(parts, job.files("costs")[0]))}


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config", "window": "tuning or evaluation"},
    inputs={"solutions": SOLUTIONS, "extra": EXTRA_SOLUTIONS},
    outputs={"costs": "all replicates' costs, as Parquet", "summary": SUMMARY},
)

if __name__ == "__main__":
    SCRIPT.main()
