"""Draw the specification curve."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.evidence.claims import paper_numbers
from forwardbuy.replication.figures.readings import draw_readings, readings_numbers
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.tables.other_figures import READINGS_FIGURE
from forwardbuy.replication.tables.studies import READINGS
from forwardbuy.replication.workflow.script import (
    Config,
    FigureFiles,
    PaperClaims,
    Tables,
    main,
    writes,
)


@writes(numbers=READINGS_FIGURE)
def run(
    ranking: Annotated[DataFrame, READINGS],
    claims: PaperClaims,
    out_figure: FigureFiles,
    config: Config,
) -> Tables:
    papers = {name: paper_numbers(claims, name) for name in ("wti", "aluminium")}
    numbers = readings_numbers(ranking, papers)
    save_figure(out_figure, config, draw_readings, numbers)
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
