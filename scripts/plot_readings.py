"""Draw the specification curve."""

from forwardbuy.files.csv_tables import read_table
from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.figures.studies import specification_curve
from forwardbuy.replication.tables.studies import READINGS
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> None:
    claims = read_table(job.files("claims")[0], as_text=True)
    save(specification_curve(job.read("ranking"), claims), job.files("figure"))


SCRIPT = Script(
    run,
    inputs={"ranking": READINGS, "claims": "the paper's claims, as config/claims.csv"},
    outputs={"figure": "a figure, as .pdf, .png or both"},
)

if __name__ == "__main__":
    SCRIPT.main()
