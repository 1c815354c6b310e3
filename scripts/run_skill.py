"""Dial the forecast's skill from none to perfect."""

from forwardbuy.model.prices import by_month
from forwardbuy.replication.experiment.fits import window_months
from forwardbuy.replication.studies.skill import run_skill
from forwardbuy.replication.studies.trials import Trial
from forwardbuy.replication.tables.experiment import PRICES
from forwardbuy.replication.tables.studies import SKILL
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    config, months = job.config, window_months(job.commodity.windows, "evaluation")
    prices = by_month(job.read("prices"), "real")[months].to_numpy()
    return {
        "ratios": run_skill(prices, Trial.from_config(config), config.studies.paths, config.seed)
    }


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config"},
    inputs={"prices": PRICES},
    outputs={"ratios": SKILL},
)

if __name__ == "__main__":
    SCRIPT.main()
