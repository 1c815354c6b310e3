"""Draw cost against risk, and against skill."""

from forwardbuy.plots.style import save
from forwardbuy.replication.figures.frontiers import risk_frontiers, skill_curves
from forwardbuy.replication.workflow.job import Job


def run(job: Job) -> None:
    save(risk_frontiers(job.by_label("risks")), job.files("price_risk"))
    save(skill_curves(job.by_label("skills")), job.files("skill"))
