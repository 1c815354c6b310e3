"""Draw the revised policy's cost against the holding rate."""

from typing import Annotated

from forwardbuy.replication.figures.holding import draw_holding, holding_numbers
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.tables.evidence import BREAK_EVEN, HOLDING
from forwardbuy.replication.tables.other_figures import HOLDING_FIGURE
from forwardbuy.replication.workflow.script import (
    ByCommodity,
    Config,
    FigureFiles,
    Tables,
    commodity_labels,
    main,
    writes,
)


@writes(numbers=HOLDING_FIGURE)
def run(
    holding: Annotated[ByCommodity, HOLDING],
    break_even: Annotated[ByCommodity, BREAK_EVEN],
    out_figure: FigureFiles,
    config: Config,
) -> Tables:
    numbers = holding_numbers(holding, break_even, config.holding_base, config.holding_rate)
    save_figure(out_figure, config, draw_holding, numbers, commodity_labels(config))
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
