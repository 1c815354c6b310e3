"""Draw each policy's cost under each combination of a sweep."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.figures.policy_labels import extra_labels
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.figures.sweep import draw_sweep, sweep_numbers
from forwardbuy.replication.studies.sweep import joined_cells
from forwardbuy.replication.tables.other_figures import SWEEP_FIGURE
from forwardbuy.replication.tables.sweep import SWEEP_CELL
from forwardbuy.replication.workflow.script import (
    Config,
    FigureFiles,
    Tables,
    commodity_labels,
    main,
    writes,
)


@writes(numbers=SWEEP_FIGURE)
def run(cells: Annotated[DataFrame, SWEEP_CELL], out_figure: FigureFiles, config: Config) -> Tables:
    numbers = sweep_numbers(joined_cells(cells, config))
    with extra_labels(out_figure, config):
        save_figure(out_figure, config, draw_sweep, numbers, commodity_labels(config))
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
