"""Draw the paper's values among ours over the seeds."""

from typing import Annotated

from forwardbuy.replication.evidence.claims import paper_numbers
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.figures.seeds import draw_seeds, seeds_numbers
from forwardbuy.replication.tables.evidence import SEEDS
from forwardbuy.replication.tables.other_figures import SEEDS_FIGURE
from forwardbuy.replication.workflow.script import (
    ByCommodity,
    Config,
    FigureFiles,
    PaperClaims,
    Tables,
    commodity_labels,
    main,
    writes,
)


@writes(numbers=SEEDS_FIGURE)
def run(
    repeats: Annotated[ByCommodity, SEEDS],
    claims: PaperClaims,
    out_figure: FigureFiles,
    config: Config,
) -> Tables:
    papers = {name: paper_numbers(claims, name) for name in repeats}
    numbers = seeds_numbers(repeats, papers, config.risk_weights)
    save_figure(out_figure, config, draw_seeds, numbers, commodity_labels(config))
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
