"""Draw Figure 8 or 13: the spread of total cost over the grid of k, with its noise."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.figures.reported import reported_numbers
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.figures.weight_variance import (
    draw_weight_variance,
    weight_variance_numbers,
)
from forwardbuy.replication.tables.experiment import COSTS, RISK_WEIGHTS, SOURCES, SUMMARY
from forwardbuy.replication.tables.paper_figures import WEIGHT_VARIANCE
from forwardbuy.replication.workflow.script import (
    CommodityName,
    Config,
    FigureFiles,
    PaperClaims,
    Tables,
    main,
    writes,
)


@writes(numbers=WEIGHT_VARIANCE)
def run(
    commodity: CommodityName,
    summary: Annotated[DataFrame, SUMMARY],
    weights: Annotated[DataFrame, RISK_WEIGHTS],
    costs: Annotated[DataFrame, COSTS],
    sources: Annotated[DataFrame | None, SOURCES],
    claims: PaperClaims,
    out_figure: FigureFiles,
    config: Config,
) -> Tables:
    reported = reported_numbers(claims, commodity, config, sources)
    numbers = weight_variance_numbers(summary, weights, costs, config.replicates, reported)
    save_figure(
        out_figure, config, draw_weight_variance, numbers, config.commodities[commodity].unit
    )
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
