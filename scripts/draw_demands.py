"""Draw the demand paths: one set for all policies, or one for each."""

from forwardbuy.arrays import stacked
from forwardbuy.policy.catalogue import BASELINE
from forwardbuy.replication.config.windows import WINDOWS
from forwardbuy.replication.experiment.demand import DemandDraws, demand_table
from forwardbuy.replication.experiment.fits import window_months
from forwardbuy.replication.experiment.solutions import rules_of
from forwardbuy.replication.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    config, policies, tables = job.config, rules_of(job.read_optional("extra")), {}
    replicates = range(min(config.replicates, config.csv_replicates))
    for window in WINDOWS:
        months = window_months(job.commodity.windows, window)
        draws = DemandDraws.from_config(config, job.wildcards["commodity"], window, len(months))
        drawn = {
            name: demand_table(own, months)
            for name, own in draws.of_each(policies, replicates).items()
        }
        tables[window] = drawn.pop(BASELINE)
        tables |= {f"own_{window}": stacked(drawn, "policy")} if drawn else {}
    return tables
