"""Draw the study of month-end quotes."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.figures.month_ends import draw_month_ends, month_ends_numbers
from forwardbuy.replication.figures.policy_labels import extra_labels
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.tables.other_figures import MONTH_ENDS_FIGURE
from forwardbuy.replication.tables.studies import MONTH_ENDS
from forwardbuy.replication.workflow.script import (
    Config,
    FigureFiles,
    Tables,
    main,
    writes,
)


@writes(numbers=MONTH_ENDS_FIGURE)
def run(
    ratios: Annotated[DataFrame, MONTH_ENDS], out_figure: FigureFiles, config: Config
) -> Tables:
    numbers = month_ends_numbers(ratios)
    with extra_labels(out_figure, config):
        save_figure(out_figure, config, draw_month_ends, numbers)
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
