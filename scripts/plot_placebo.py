"""Draw the paper's result on the real prices among its results on shuffled ones."""

from typing import Annotated

from forwardbuy.replication.figures.placebo import draw_placebo, placebo_numbers
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.tables.evidence import PLACEBO
from forwardbuy.replication.tables.experiment import FITS
from forwardbuy.replication.tables.other_figures import PLACEBO_FIGURE
from forwardbuy.replication.workflow.script import (
    ByCommodity,
    Config,
    FigureFiles,
    Tables,
    commodity_labels,
    main,
    writes,
)


@writes(numbers=PLACEBO_FIGURE)
def run(
    placebo: Annotated[ByCommodity, PLACEBO],
    fits: Annotated[ByCommodity, FITS],
    out_figure: FigureFiles,
    config: Config,
) -> Tables:
    numbers = placebo_numbers(placebo, fits, config.published_risk_weights.revised)
    save_figure(out_figure, config, draw_placebo, numbers, commodity_labels(config))
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
