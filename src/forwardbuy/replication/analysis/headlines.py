"""The few results that the README quotes, and their comparison with the committed ones."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.analysis.summary import POLICIES, at_choice


def collect_headlines(
    claims: pd.DataFrame, fits: Mapping[str, pd.DataFrame], weights: Mapping[str, pd.DataFrame]
) -> pd.DataFrame:
    """Return `commodity`, `result` and `value`. The mappings are by commodity."""
    rows = [
        (commodity, f"{row.policy} cost ratio, {row.fit}", f"{row.cost_ratio:.4f}")
        for commodity, table in fits.items()
        for row in at_choice(table, weights[commodity], "published").itertuples()
        if row.policy in POLICIES[1:]
    ]
    for claim in claims.itertuples():
        rows.append((claim.commodity, claim.measure, claim.ours))
        rows.append((claim.commodity, f"{claim.measure}, verdict", claim.verdict))
    return pd.DataFrame(rows, columns=["commodity", "result", "value"])


def compare_headlines(found: pd.DataFrame, expected: pd.DataFrame) -> None:
    """Refuse any difference beyond rounding on another processor, for commodities that ran."""
    ran = found.loc[found["result"].str.contains("cost ratio"), "commodity"]
    found, expected = (table[table["commodity"].isin(ran)] for table in (found, expected))
    both = expected.merge(found, "outer", ["commodity", "result"], suffixes=("_expected", ""))
    ours, theirs = (pd.to_numeric(both[c], errors="coerce") for c in ("value", "value_expected"))
    is_same = (both["value"] == both["value_expected"]) | np.isclose(ours, theirs, 2e-5, 0)
    if not is_same.all():
        raise ForwardbuyError(
            f"The headline results have changed:\n{both[~is_same].to_string(index=False)}\nIf that "
            "is intended, copy results/headlines.csv to tests/expected_headlines.csv, and update "
            "the README."
        )
