"""Gather the headline results in one small table."""

from forwardbuy.analysis.headlines import collect_headlines
from forwardbuy.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    tables = job.read("claims"), job.by_commodity("fits"), job.by_commodity("weights")
    return {"headlines": collect_headlines(*tables)}
