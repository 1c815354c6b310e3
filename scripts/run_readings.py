"""Run one commodity under one fit and every other choice of reading."""

from dataclasses import replace

from forwardbuy.replication.analysis.seeds import Repetition
from forwardbuy.replication.studies.readings import run_readings
from forwardbuy.replication.tables.experiment import PRICES
from forwardbuy.replication.tables.studies import READING_PART
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    config = job.config
    measured = run_readings(
        job.read("prices"),
        job.wildcards["commodity"],
        job.wildcards["fit"],
        windows=job.commodity.windows,
        scale=job.commodity.scale,
        forecast=config.forecast,
        horizon=config.horizon,
        holding_rate=config.holding_rate,
        repetition=replace(
            Repetition.from_config(config), seeds=range(config.seed, config.seed + 1)
        ),
    )
    return {"readings": measured}


SCRIPT = Script(
    run,
    wildcards={
        "commodity": "its name in the config",
        "fit": "in_sample, real_time, tuning_only or rolling",
    },
    inputs={"prices": PRICES},
    outputs={"readings": READING_PART},
)

if __name__ == "__main__":
    SCRIPT.main()
