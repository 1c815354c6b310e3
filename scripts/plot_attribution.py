"""Draw the revised policy's saving as carry and timing, and how each builds up."""

from typing import Annotated

from forwardbuy.replication.figures.attribution import attribution_numbers, draw_attribution
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.tables.attribution import ATTRIBUTION, BUILD_UP
from forwardbuy.replication.tables.other_figures import ATTRIBUTION_FIGURE
from forwardbuy.replication.workflow.script import (
    ByCommodity,
    Config,
    FigureFiles,
    Tables,
    commodity_labels,
    main,
    writes,
)


@writes(numbers=ATTRIBUTION_FIGURE)
def run(
    attribution: Annotated[ByCommodity, ATTRIBUTION],
    build_up: Annotated[ByCommodity, BUILD_UP],
    out_figure: FigureFiles,
    config: Config,
) -> Tables:
    numbers = attribution_numbers(attribution, build_up)
    save_figure(out_figure, config, draw_attribution, numbers, commodity_labels(config))
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
