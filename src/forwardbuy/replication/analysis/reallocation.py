"""What reallocation is worth, apart from the change of k that the paper makes along with it."""

from collections.abc import Mapping

import pandas as pd

from forwardbuy.model.arrays import Array
from forwardbuy.replication.analysis.summary import summarise
from forwardbuy.replication.experiment.window import Experiment


def split_gap(experiment: Experiment, demands: Array, weights: Mapping[str, float]) -> pd.DataFrame:
    """Go from original at its k to revised at its k, one change at a time, in both orders.

    The experiment must have both policies at both `weights`.
    """
    ratios = summarise(experiment.costs(demands)).set_index(["policy", "risk_weight"])["cost_ratio"]
    cost, before, after = ratios.to_dict(), weights["original"], weights["revised"]
    start, end = cost["original", before], cost["revised", after]
    reweighted, reallocated = cost["original", after], cost["revised", before]
    return pd.DataFrame(
        {
            "first_change": ["weight", "reallocation"],
            "original_weight": float(before),
            "revised_weight": float(after),
            "original_ratio": start,
            "revised_ratio": end,
            "weight_effect": [reweighted - start, end - reallocated],
            "reallocation_effect": [end - reweighted, reallocated - start],
            "gap": end - start,
        }
    )
