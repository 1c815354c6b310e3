"""Repeat the experiment under many seeds."""

from forwardbuy.analysis.seeds import Repetition
from forwardbuy.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    config = job.config
    seeds = range(config.seed, config.seed + config.repeats.seeds)
    return {
        "repeats": Repetition.from_config(config).measures(
            job.read("solutions"), job.wildcards["commodity"], seeds
        )
    }
