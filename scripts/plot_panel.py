"""Draw the policies' cost ratios on the panel's series."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.figures.panel import draw_panel, panel_numbers
from forwardbuy.replication.figures.policy_labels import extra_labels
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.tables.other_figures import PANEL_FIGURE
from forwardbuy.replication.tables.studies import PANEL
from forwardbuy.replication.workflow.script import (
    Config,
    FigureFiles,
    Tables,
    main,
    writes,
)


@writes(numbers=PANEL_FIGURE)
def run(ratios: Annotated[DataFrame, PANEL], out_figure: FigureFiles, config: Config) -> Tables:
    numbers = panel_numbers(ratios)
    with extra_labels(out_figure, config):
        save_figure(out_figure, config, draw_panel, numbers)
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
