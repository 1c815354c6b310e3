"""Draw the user's policies beside the paper's four."""

from typing import Annotated

from forwardbuy.replication.figures.extra_policies import (
    draw_extra_policies,
    extra_policies_numbers,
)
from forwardbuy.replication.figures.policy_labels import extra_labels
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.tables.experiment import FITS, RISK_WEIGHTS
from forwardbuy.replication.tables.other_figures import EXTRA_POLICIES_FIGURE
from forwardbuy.replication.workflow.script import (
    ByCommodity,
    Config,
    FigureFiles,
    Tables,
    commodity_labels,
    main,
    writes,
)


@writes(numbers=EXTRA_POLICIES_FIGURE)
def run(
    fits: Annotated[ByCommodity, FITS],
    weights: Annotated[ByCommodity, RISK_WEIGHTS],
    out_figure: FigureFiles,
    config: Config,
) -> Tables:
    numbers = extra_policies_numbers(fits, weights)
    with extra_labels(out_figure, config):
        save_figure(out_figure, config, draw_extra_policies, numbers, commodity_labels(config))
    return {"numbers": numbers}


if __name__ == "__main__":
    main(run)
