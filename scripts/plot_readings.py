"""Draw the specification curve."""

from forwardbuy.plots.style import save
from forwardbuy.replication.figures.specification_curve import specification_curve
from forwardbuy.replication.workflow.job import Job
from forwardbuy.tables import read_table


def run(job: Job) -> None:
    claims = read_table(job.files("claims")[0], as_text=True)
    save(specification_curve(job.read("ranking"), claims), job.files("figure"))
