"""Draw the study of pricings."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.figures.pricings import draw_pricings, pricings_numbers
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.tables.other_figures import PRICINGS_FIGURE
from forwardbuy.replication.tables.studies import PRICINGS
from forwardbuy.replication.workflow.script import (
    Config,
    FigureFiles,
    Tables,
    main,
    writes,
)


@writes(numbers=PRICINGS_FIGURE)
def run(ratios: Annotated[DataFrame, PRICINGS], out_figure: FigureFiles, config: Config) -> Tables:
    numbers = pricings_numbers(ratios)
    save_figure(out_figure, config, draw_pricings, numbers)
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
