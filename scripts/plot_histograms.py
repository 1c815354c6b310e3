"""Draw Figure 6 or 11: each policy's total cost over the replicates."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.figures.cost_histograms import draw_histograms, histogram_numbers
from forwardbuy.replication.figures.reported import reported_numbers
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.tables.experiment import COSTS, NORMALITY, RISK_WEIGHTS, SOURCES
from forwardbuy.replication.tables.paper_figures import HISTOGRAMS
from forwardbuy.replication.workflow.script import (
    CommodityName,
    Config,
    FigureFiles,
    PaperClaims,
    Tables,
    main,
    writes,
)


@writes(numbers=HISTOGRAMS)
def run(
    commodity: CommodityName,
    costs: Annotated[DataFrame, COSTS],
    weights: Annotated[DataFrame, RISK_WEIGHTS],
    normality: Annotated[DataFrame, NORMALITY],
    sources: Annotated[DataFrame | None, SOURCES],
    claims: PaperClaims,
    out_figure: FigureFiles,
    config: Config,
) -> Tables:
    reported = reported_numbers(claims, commodity, config, sources)
    numbers = histogram_numbers(costs, weights, normality, commodity, reported)
    save_figure(out_figure, config, draw_histograms, numbers, config.commodities[commodity].unit)
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
