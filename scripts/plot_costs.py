"""Draw Figure 5 or 10: the mean costs of the paper's policies."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.figures.policy_costs import cost_numbers, draw_costs
from forwardbuy.replication.figures.reported import reported_numbers
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.tables.experiment import RISK_WEIGHTS, SOURCES, SUMMARY
from forwardbuy.replication.tables.paper_figures import MEAN_COSTS
from forwardbuy.replication.workflow.script import (
    CommodityName,
    Config,
    FigureFiles,
    PaperClaims,
    Tables,
    main,
    writes,
)


@writes(numbers=MEAN_COSTS)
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
    numbers = cost_numbers(summary, weights, commodity, reported)
    save_figure(out_figure, config, draw_costs, numbers, config.commodities[commodity].unit)
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
