"""Draw the user's policies beside the paper's four."""

from typing import Annotated

from forwardbuy.replication.figures.fits import extra_policy_costs
from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.tables.experiment import FITS, RISK_WEIGHTS
from forwardbuy.replication.workflow.script import ByCommodity, Config, FigureFiles, by_label, main


def run(
    fits: Annotated[ByCommodity, FITS],
    weights: Annotated[ByCommodity, RISK_WEIGHTS],
    out_figure: FigureFiles,
    config: Config,
) -> None:
    save(extra_policy_costs(by_label(fits, config), by_label(weights, config)), out_figure)


if __name__ == "__main__":
    main(run)
