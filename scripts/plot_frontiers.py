"""Draw cost against risk, and against skill."""

from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.figures.studies import risk_frontiers, skill_curves
from forwardbuy.replication.tables.studies import PRICE_RISK, SKILL
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> None:
    save(risk_frontiers(job.by_label("risks")), job.files("price_risk"))
    save(skill_curves(job.by_label("skills")), job.files("skill"))


SCRIPT = Script(
    run,
    inputs={"risks": PRICE_RISK, "skills": SKILL},
    outputs={
        "price_risk": "a figure, as .pdf, .png or both",
        "skill": "a figure, as .pdf, .png or both",
    },
)

if __name__ == "__main__":
    SCRIPT.main()
