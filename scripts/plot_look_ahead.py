"""Draw the paper's policies with the forecast fitted in sample and in real time."""

from typing import Annotated

from forwardbuy.replication.figures.look_ahead import draw_look_ahead, look_ahead_numbers
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.tables.experiment import FITS
from forwardbuy.replication.tables.other_figures import LOOK_AHEAD_FIGURE
from forwardbuy.replication.workflow.script import (
    ByCommodity,
    Config,
    FigureFiles,
    Tables,
    commodity_labels,
    main,
    writes,
)


@writes(numbers=LOOK_AHEAD_FIGURE)
def run(fits: Annotated[ByCommodity, FITS], out_figure: FigureFiles, config: Config) -> Tables:
    numbers = look_ahead_numbers(fits)
    save_figure(out_figure, config, draw_look_ahead, numbers, commodity_labels(config))
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
