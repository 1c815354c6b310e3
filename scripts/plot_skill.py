"""Draw cost against the forecast's skill."""

from typing import Annotated

from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.figures.skill import draw_skill, skill_numbers
from forwardbuy.replication.tables.other_figures import SKILL_FIGURE
from forwardbuy.replication.tables.studies import SKILL
from forwardbuy.replication.workflow.script import (
    ByCommodity,
    Config,
    FigureFiles,
    Tables,
    commodity_labels,
    main,
    writes,
)


@writes(numbers=SKILL_FIGURE)
def run(skills: Annotated[ByCommodity, SKILL], out_figure: FigureFiles, config: Config) -> Tables:
    numbers = skill_numbers(skills)
    save_figure(out_figure, config, draw_skill, numbers, commodity_labels(config))
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
