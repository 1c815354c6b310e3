"""Draw one commodity's price, and each policy's stock and saving, month by month."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.figures.timeline import draw_timeline, timeline_numbers
from forwardbuy.replication.tables.experiment import TIMELINE
from forwardbuy.replication.tables.other_figures import TIMELINE_FIGURE
from forwardbuy.replication.workflow.script import (
    CommodityName,
    Config,
    FigureFiles,
    Tables,
    main,
    writes,
)


@writes(numbers=TIMELINE_FIGURE)
def run(
    commodity: CommodityName,
    timeline: Annotated[DataFrame, TIMELINE],
    out_figure: FigureFiles,
    config: Config,
) -> Tables:
    numbers = timeline_numbers(timeline)
    save_figure(out_figure, config, draw_timeline, numbers, config.commodities[commodity].unit)
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
