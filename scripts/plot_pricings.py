"""Draw the study of pricings."""

from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.figures.studies import formula_savings
from forwardbuy.replication.tables.studies import PRICINGS
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> None:
    save(formula_savings(job.read("ratios")), job.files("pricings"))


SCRIPT = Script(
    run,
    inputs={"ratios": PRICINGS},
    outputs={"pricings": "a figure, as .pdf, .png or both"},
)

if __name__ == "__main__":
    SCRIPT.main()
