"""Draw the paper's values among those of many seeds."""

from forwardbuy.plots.style import save
from forwardbuy.replication.analysis.claims import paper_numbers
from forwardbuy.replication.figures.evidence import seed_spread
from forwardbuy.replication.workflow.job import Job
from forwardbuy.tables import read_table


def run(job: Job) -> None:
    claims = read_table(job.files("claims")[0], as_text=True)
    papers = [paper_numbers(claims, name) for name in job.by_commodity("repeats")]
    save(seed_spread(job.by_label("repeats"), papers, job.config.risk_weights), job.files("figure"))
