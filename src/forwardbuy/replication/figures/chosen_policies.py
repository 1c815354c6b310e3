"""The rows of Figures 5, 6, 10 and 11: each of the paper's policies, once for each k chosen."""

import numpy as np
import pandas as pd

from forwardbuy.replication.config.paper import PAPER_WEIGHTS, POLICIES
from forwardbuy.replication.figures.drawing import policy_label

KEYS = ["policy", "risk_weight"]
_PUBLISHED_FOR = "wti"  # The paper gives its weights for no other commodity.


def chosen_policies(weights: pd.DataFrame, commodity: str) -> pd.DataFrame:
    """Return each distinct `policy` and `risk_weight`, and in `chosen_as` where that k is from."""

    def source(choice: str, policy: str, weight: float) -> str:
        if choice == "cross_validated":
            return "cross-validated"
        if weight != PAPER_WEIGHTS[policy]:
            return "configured"
        return "published" if commodity == _PUBLISHED_FOR else "Park's for WTI"

    rows = []
    for policy in POLICIES:
        choices = weights[weights["policy"] == policy].dropna(subset="risk_weight")
        if choices.empty:
            rows.append((policy, np.nan, "no k"))
        for weight, same in choices.groupby("risk_weight"):
            sources = [source(choice, policy, weight) for choice in same["choice"]]
            rows.append((policy, weight, ", ".join(sources)))
    return pd.DataFrame(rows, columns=[*KEYS, "chosen_as"])


def chosen_label(row: pd.Series, separator: str) -> str:
    """Name a policy and, if it has a k, say in brackets where that is from."""
    label = policy_label(row["policy"], row["risk_weight"])
    return label if np.isnan(row["risk_weight"]) else f"{label}{separator}({row['chosen_as']})"
