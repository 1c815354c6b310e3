"""Draw the paper's result on the real prices among its results on random walks."""

from typing import Annotated

from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.figures.walks import draw_walks, walks_numbers
from forwardbuy.replication.tables.attribution import ATTRIBUTION
from forwardbuy.replication.tables.evidence import WALKS
from forwardbuy.replication.tables.other_figures import WALKS_FIGURE
from forwardbuy.replication.workflow.script import (
    ByCommodity,
    Config,
    FigureFiles,
    Tables,
    commodity_labels,
    main,
    writes,
)


@writes(numbers=WALKS_FIGURE)
def run(
    walks: Annotated[ByCommodity, WALKS],
    attribution: Annotated[ByCommodity, ATTRIBUTION],
    out_figure: FigureFiles,
    config: Config,
) -> Tables:
    numbers = walks_numbers(walks, attribution)
    save_figure(out_figure, config, draw_walks, numbers, commodity_labels(config))
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
