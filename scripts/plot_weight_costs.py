"""Draw Figure 7 or 12: total cost over the grid of k, and the share of it that is purchases."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.figures.reported import reported_numbers
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.figures.weight_costs import draw_weight_costs, weight_costs_numbers
from forwardbuy.replication.tables.experiment import RISK_WEIGHTS, SOURCES, SUMMARY
from forwardbuy.replication.tables.paper_figures import WEIGHT_COSTS
from forwardbuy.replication.workflow.script import (
    CommodityName,
    Config,
    FigureFiles,
    PaperClaims,
    Tables,
    main,
    writes,
)


@writes(numbers=WEIGHT_COSTS)
def run(
    commodity: CommodityName,
    summary: Annotated[DataFrame, SUMMARY],
    weights: Annotated[DataFrame, RISK_WEIGHTS],
    sources: Annotated[DataFrame | None, SOURCES],
    claims: PaperClaims,
    out_figure: FigureFiles,
    config: Config,
) -> Tables:
    reported = reported_numbers(claims, commodity, config, sources)
    numbers = weight_costs_numbers(summary, weights, reported)
    save_figure(out_figure, config, draw_weight_costs, numbers)
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
