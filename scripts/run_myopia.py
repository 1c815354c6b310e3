"""Compare the myopic rules with the optimal one."""

from forwardbuy.model.prices import by_month
from forwardbuy.replication.experiment.fits import configured_model, window_months
from forwardbuy.replication.experiment.parameters import holding_cost_of
from forwardbuy.replication.studies.myopia import run_myopia
from forwardbuy.replication.studies.trials import Trial
from forwardbuy.replication.tables.experiment import PRICES
from forwardbuy.replication.tables.studies import MYOPIA
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    config, windows, prices = job.config, job.commodity.windows, job.read("prices")
    ratios = run_myopia(
        by_month(prices, "real")[windows.study_start :].to_numpy(),
        len(window_months(windows, "evaluation")),
        configured_model(config.forecast),
        Trial.from_config(config),
        holding_cost_of(prices, config.holding_rate, config.holding_base, windows),
        4 * config.studies.paths,
        config.seed,
    )
    return {"ratios": ratios}


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config"},
    inputs={"prices": PRICES},
    outputs={"ratios": MYOPIA},
)

if __name__ == "__main__":
    SCRIPT.main()
