"""Draw the specification curve."""

from forwardbuy.plots.specification_curve import specification_curve
from forwardbuy.plots.style import save
from forwardbuy.tables import read_table
from forwardbuy.workflow.job import Job


def run(job: Job) -> None:
    claims = read_table(job.files("claims")[0], as_text=True)
    save(specification_curve(job.read("ranking"), claims), job.files("figure"))
