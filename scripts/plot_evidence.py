"""Draw the cross-validation, the two fits, the holding costs, and the paper among the seeds."""

from typing import Annotated

from forwardbuy.replication.analysis.claims import paper_numbers
from forwardbuy.replication.figures.cross_validation import cross_validation
from forwardbuy.replication.figures.fits import look_ahead
from forwardbuy.replication.figures.robustness import holding_costs, seed_spread
from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.tables.evidence import BREAK_EVEN, HOLDING, SEEDS
from forwardbuy.replication.tables.experiment import FITS, RISK_WEIGHTS, SUMMARY
from forwardbuy.replication.workflow.script import (
    ByCommodity,
    Config,
    FigureFiles,
    PaperClaims,
    by_label,
    main,
)


def run(
    tuning: Annotated[ByCommodity, SUMMARY],
    weights: Annotated[ByCommodity, RISK_WEIGHTS],
    fits: Annotated[ByCommodity, FITS],
    holding: Annotated[ByCommodity, HOLDING],
    break_even: Annotated[ByCommodity, BREAK_EVEN],
    repeats: Annotated[ByCommodity, SEEDS],
    claims: PaperClaims,
    out_cross_validation: FigureFiles,
    out_look_ahead: FigureFiles,
    out_holding_costs: FigureFiles,
    out_seeds: FigureFiles,
    config: Config,
) -> None:
    curves = cross_validation(by_label(tuning, config), by_label(weights, config))
    save(curves, out_cross_validation)
    save(look_ahead(by_label(fits, config)), out_look_ahead)
    base, rate = config.holding_base, config.holding_rate
    costs = holding_costs(by_label(holding, config), by_label(break_even, config), base, rate)
    save(costs, out_holding_costs)
    papers = [paper_numbers(claims, name) for name in repeats]
    save(seed_spread(by_label(repeats, config), papers, config.risk_weights), out_seeds)


if __name__ == "__main__":
    main(run)
