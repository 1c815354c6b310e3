"""Draw cost against risk, and against skill."""

from typing import Annotated

from forwardbuy.replication.figures.frontiers import risk_frontiers, skill_curves
from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.tables.studies import PRICE_RISK, SKILL
from forwardbuy.replication.workflow.script import ByCommodity, Config, FigureFiles, by_label, main


def run(
    risks: Annotated[ByCommodity, PRICE_RISK],
    skills: Annotated[ByCommodity, SKILL],
    out_price_risk: FigureFiles,
    out_skill: FigureFiles,
    config: Config,
) -> None:
    save(risk_frontiers(by_label(risks, config)), out_price_risk)
    save(skill_curves(by_label(skills, config)), out_skill)


if __name__ == "__main__":
    main(run)
