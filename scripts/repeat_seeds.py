"""Repeat the experiment under many seeds, with the config's draws of demand or with the others."""

from dataclasses import replace

from forwardbuy.replication.analysis.seeds import Repetition
from forwardbuy.replication.experiment.window import by_window
from forwardbuy.replication.tables.evidence import SEEDS
from forwardbuy.replication.tables.experiment import SOLUTIONS
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    draws = job.wildcards["draws"].removeprefix("seeds").lstrip("_") or job.config.demand_draws
    repetition = replace(Repetition.from_config(job.config), draws=draws)
    experiments = by_window(job.read("solutions"), repetition.weights)
    return {"repeats": repetition.measures(experiments, job.wildcards["commodity"])}


SCRIPT = Script(
    run,
    wildcards={
        "commodity": "its name in the config",
        "draws": "seeds, seeds_shared or seeds_independent",
    },
    inputs={"solutions": SOLUTIONS},
    outputs={"repeats": SEEDS},
)

if __name__ == "__main__":
    SCRIPT.main()
