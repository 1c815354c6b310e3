"""Draw the revised policy's cost in real time, by the start of the history and the base of h."""

from typing import Annotated

from forwardbuy.replication.figures.history import draw_history, history_numbers
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.tables.evidence import HISTORY
from forwardbuy.replication.tables.other_figures import HISTORY_FIGURE
from forwardbuy.replication.workflow.script import (
    ByCommodity,
    Config,
    FigureFiles,
    Tables,
    commodity_labels,
    main,
    writes,
)


@writes(numbers=HISTORY_FIGURE)
def run(
    history: Annotated[ByCommodity, HISTORY], out_figure: FigureFiles, config: Config
) -> Tables:
    starts = {name: config.commodities[name].windows.history_start for name in history}
    numbers = history_numbers(history, starts, config.holding_base)
    save_figure(out_figure, config, draw_history, numbers, commodity_labels(config))
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
