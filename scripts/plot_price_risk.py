"""Draw cost against price risk."""

from typing import Annotated

from forwardbuy.replication.figures.price_risk import draw_price_risk, price_risk_numbers
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.tables.other_figures import PRICE_RISK_FIGURE
from forwardbuy.replication.tables.studies import PRICE_RISK
from forwardbuy.replication.workflow.script import (
    ByCommodity,
    Config,
    FigureFiles,
    Tables,
    commodity_labels,
    main,
    writes,
)


@writes(numbers=PRICE_RISK_FIGURE)
def run(
    risks: Annotated[ByCommodity, PRICE_RISK], out_figure: FigureFiles, config: Config
) -> Tables:
    numbers = price_risk_numbers(risks)
    save_figure(out_figure, config, draw_price_risk, numbers, commodity_labels(config))
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
