"""Draw the panel and the month-end study."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.figures.other_prices import month_end_ratios, panel_ratios
from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.tables.studies import MONTH_ENDS, PANEL
from forwardbuy.replication.workflow.script import FigureFiles, main


def run(
    ratios: Annotated[DataFrame, PANEL],
    quotes: Annotated[DataFrame, MONTH_ENDS],
    out_panel: FigureFiles,
    out_month_ends: FigureFiles,
) -> None:
    save(panel_ratios(ratios), out_panel)
    save(month_end_ratios(quotes), out_month_ends)


if __name__ == "__main__":
    main(run)
