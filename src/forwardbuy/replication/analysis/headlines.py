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


def compare_headlines(
    computed: pd.DataFrame,
    expected: pd.DataFrame,
    expected_on_snapshot: pd.DataFrame,
    sources: pd.DataFrame,
) -> None:
    """Refuse any difference beyond rounding on another processor, for commodities with prices.

    A commodity whose origin in `sources` is the snapshot is compared with `expected_on_snapshot`.
    """
    if computed.empty or not (is_ratio := computed["result"].str.contains("cost ratio")).any():
        raise ForwardbuyError(
            "The table of headlines has no commodity that ran, so there is nothing to compare. "
            "See results/sources/sources.csv for missing prices, and make the table again."
        )
    # A commodity with prices counts even if the table lacks it, so that lost rows are noticed.
    compared = {
        *computed["commodity"][is_ratio],
        *sources["series"][sources["origin"] != "missing"],
    }
    on_snapshot = set(sources["series"][sources["origin"] == "snapshot"])
    committed = pd.concat(
        [_rows_of(expected, compared - on_snapshot), _rows_of(expected_on_snapshot, on_snapshot)]
    )
    both = committed.merge(
        _rows_of(computed, compared), "outer", ["commodity", "result"], suffixes=("_expected", "")
    )
    ours, theirs = (pd.to_numeric(both[c], errors="coerce") for c in ("value", "value_expected"))
    is_same = (both["value"] == both["value_expected"]) | np.isclose(ours, theirs, 2e-5, 0)
    if not is_same.all():
        raise ForwardbuyError(
            f"The headline results have changed:\n{both[~is_same].to_string(index=False)}\nIf that "
            "is intended, copy results/headlines.csv to tests/expected_headlines.csv from a run on "
            "the providers' files, and to tests/expected_headlines_snapshot.csv from a run on the "
            "snapshot, and update the README."
        )


def _rows_of(headlines: pd.DataFrame, commodities: set[str]) -> pd.DataFrame:
    return headlines[headlines["commodity"].isin(commodities)]
