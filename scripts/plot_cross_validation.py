"""Draw the costs over k in the tuning window."""

from typing import Annotated

from forwardbuy.replication.figures.cross_validation import (
    cross_validation_numbers,
    draw_cross_validation,
)
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.tables.experiment import RISK_WEIGHTS, SUMMARY
from forwardbuy.replication.tables.other_figures import CROSS_VALIDATION_FIGURE
from forwardbuy.replication.workflow.script import (
    ByCommodity,
    Config,
    FigureFiles,
    Tables,
    commodity_labels,
    main,
    writes,
)


@writes(numbers=CROSS_VALIDATION_FIGURE)
def run(
    tuning: Annotated[ByCommodity, SUMMARY],
    weights: Annotated[ByCommodity, RISK_WEIGHTS],
    out_figure: FigureFiles,
    config: Config,
) -> Tables:
    numbers = cross_validation_numbers(tuning, weights)
    save_figure(out_figure, config, draw_cross_validation, numbers, commodity_labels(config))
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
