"""Draw the demand paths: one set for all policies, or one for each."""

from forwardbuy.model.arrays import stacked
from forwardbuy.model.names import BASELINE
from forwardbuy.replication.experiment.demand import DemandDraws, demand_table
from forwardbuy.replication.experiment.fits import window_months
from forwardbuy.replication.experiment.parameters import WINDOWS
from forwardbuy.replication.experiment.solutions import rules_of
from forwardbuy.replication.tables.experiment import DEMANDS, EXTRA_SOLUTIONS, POLICY_DEMANDS
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    config, policies, tables = job.config, rules_of(job.read_optional("extra")), {}
    replicates = range(min(config.replicates, config.csv_replicates))
    for window in WINDOWS:
        months = window_months(job.commodity.windows, window)
        draws = DemandDraws.from_config(config, job.wildcards["commodity"], window, len(months))
        drawn = {
            name: demand_table(demands, months)
            for name, demands in draws.of_each(policies, replicates).items()
        }
        tables[window] = drawn.pop(BASELINE)
        tables |= {f"own_{window}": stacked(drawn, "policy")} if drawn else {}
    return tables


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config"},
    inputs={"extra": EXTRA_SOLUTIONS},
    outputs={
        "own_tuning": POLICY_DEMANDS,
        "own_evaluation": POLICY_DEMANDS,
        "tuning": DEMANDS,
        "evaluation": DEMANDS,
    },
)

if __name__ == "__main__":
    SCRIPT.main()
