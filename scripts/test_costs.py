"""Test the policies' total costs for normality and for differences."""

from forwardbuy.replication.analysis.significance import significance_tables
from forwardbuy.replication.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    return significance_tables(
        job.read("costs"), job.read("weights"), job.config.demand_draws == "shared"
    )
