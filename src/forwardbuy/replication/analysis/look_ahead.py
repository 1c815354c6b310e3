"""The same experiment under each fit, to show what seeing the future is worth."""

from collections.abc import Mapping

import pandas as pd

from forwardbuy.model.arrays import stacked
from forwardbuy.replication.analysis.summary import summarise
from forwardbuy.replication.experiment.demand import Demands
from forwardbuy.replication.experiment.weights import RiskWeights
from forwardbuy.replication.experiment.window import Experiment


def compare_fits(
    solutions: Mapping[str, pd.DataFrame],
    demands: Demands,
    weights: RiskWeights,
    extra: pd.DataFrame | None,
) -> pd.DataFrame:
    """Return the evaluation window's summary for each fit, on the same demands."""
    summaries = {
        fit: summarise(
            Experiment.from_solutions(table, "evaluation", weights, extra).costs(demands)
        )
        for fit, table in solutions.items()
    }
    return stacked(summaries, "fit")
