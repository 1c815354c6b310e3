"""Gather the headline results in one small table."""

from forwardbuy.replication.analysis.headlines import collect_headlines
from forwardbuy.replication.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    tables = job.read("claims"), job.by_commodity("fits"), job.by_commodity("weights")
    return {"headlines": collect_headlines(*tables)}
