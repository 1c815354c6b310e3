"""The same experiment under each fit, to show what seeing the future is worth."""

from collections.abc import Mapping, Sequence

import pandas as pd

from forwardbuy.analysis.summary import summarise
from forwardbuy.arrays import Array
from forwardbuy.simulation.experiment import Experiment


def compare_fits(
    solutions: Mapping[str, pd.DataFrame],
    demands: Array,
    risk_weights: Sequence[float],
    demand: Mapping[str, float],
) -> pd.DataFrame:
    """Return the evaluation window's summary for each fit, on the same demands."""
    summaries = {
        fit: summarise(
            Experiment.from_solutions(table, "evaluation", risk_weights, demand).costs(demands)
        )
        for fit, table in solutions.items()
    }
    return pd.concat(summaries, names=["fit"]).reset_index("fit")
