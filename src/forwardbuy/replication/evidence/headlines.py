"""The headline results, and their check against the committed ones."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.analysis.summary import at_choice
from forwardbuy.replication.config.paper import POLICIES

_LEVEL = 0.05  # of the paper's ANOVA
_READINGS = "history, readings"


class Account(NamedTuple):
    """A commodity's tables on where its saving comes from. `summary` is the evaluation's."""

    attribution: pd.DataFrame
    build_up: pd.DataFrame
    walks: pd.DataFrame
    reallocation: pd.DataFrame
    summary: pd.DataFrame


def in_sample_ratio(fits: pd.DataFrame, risk_weight: float) -> float:
    """Return the cost ratio of `revised` at a k, fitted in sample, from the table `fits`."""
    ratios = fits.set_index(["fit", "policy", "risk_weight"])["cost_ratio"]
    return float(ratios["in_sample", "revised", risk_weight])


def saves_significantly(placebo: pd.DataFrame) -> pd.Series:
    """Mark the paths on which `revised` saves and the paper's ANOVA is significant."""
    return (placebo["cost_ratio"] < 100) & (placebo["anova_p"] < _LEVEL)


def _history_headlines(history: pd.DataFrame) -> dict[str, str]:
    ratios = history["cost_ratio"]
    return {
        _READINGS: str(len(history)),
        "history, readings that save": str((ratios < 100).sum()),
        "history, intervals below 100": str((history["high"] < 100).sum()),
        "history, lowest cost ratio": f"{ratios.min():.4f}",
        "history, highest cost ratio": f"{ratios.max():.4f}",
        "history, best saving": f"{100 - ratios.min():.4f}",
        "history, worst saving": f"{100 - ratios.max():.4f}",
        "history, mean margin": _number((history["high"] - ratios).mean()),
    }


def _number(value: float) -> str:
    return "" if np.isnan(value) else f"{round(value, 4) + 0.0:.4f}"


def _revised_by_fit(attribution: pd.DataFrame) -> pd.DataFrame:
    return attribution.query("span == 'evaluation' and policy == 'revised'").set_index("fit")


def _attribution_headlines(attribution: pd.DataFrame, build_up: pd.DataFrame) -> dict[str, str]:
    headlines = {}
    for fit, row in _revised_by_fit(attribution).iterrows():
        months = build_up[(build_up["span"] == "evaluation") & (build_up["fit"] == fit)]
        in_fall = months["timing"].diff()[months["is_in_largest_fall"]].sum()
        for part in ("saving", "carry", "timing"):
            headlines[f"revised {part}, {fit}"] = _number(row[part])
        headlines[f"revised timing in the largest fall, {fit}"] = _number(in_fall)
    return headlines


def _walks_headlines(walks: pd.DataFrame, attribution: pd.DataFrame) -> dict[str, str]:
    real = _revised_by_fit(attribution).loc["in_sample"]
    savings = walks["carry"] + walks["timing"]
    return {
        "walks, paths": str(len(walks)),
        "walks, mean timing": _number(walks["timing"].mean()),
        "walks, paths that save as much": str((savings >= real["saving"]).sum()),
        "walks, paths with as much timing": str((walks["timing"] >= real["timing"]).sum()),
        "walks, paths that save significantly": str(saves_significantly(walks).sum()),
    }


def _reallocation_headlines(
    reallocation: pd.DataFrame, summary: pd.DataFrame, weights: pd.DataFrame
) -> dict[str, str]:
    tuned = at_choice(summary, weights, "cross_validated").set_index("policy")["cost_ratio"]
    return {
        "reallocation, largest saving": _number(-reallocation["reallocation_effect"].min()),
        "revised saving over original, cross-validated": _number(
            tuned["original"] - tuned["revised"]
        ),
    }


def _placebo_headlines(placebo: pd.DataFrame, real_ratio: float) -> dict[str, str]:
    ratios = placebo["cost_ratio"]
    return {
        "placebo, paths": str(len(placebo)),
        "placebo, mean cost ratio": f"{ratios.mean():.4f}",
        "placebo, paths that save": str((ratios < 100).sum()),
        "placebo, paths that save significantly": str(saves_significantly(placebo).sum()),
        "placebo, paths as cheap as the real prices": str((ratios <= real_ratio).sum()),
    }


def collect_headlines(
    claims: pd.DataFrame,
    fits: Mapping[str, pd.DataFrame],
    weights: Mapping[str, pd.DataFrame],
    history: Mapping[str, pd.DataFrame],
    placebo: Mapping[str, pd.DataFrame],
    accounts: Mapping[str, Account] | None = None,
) -> pd.DataFrame:
    """Return `commodity`, `result` and `value`. The mappings are by commodity."""
    rows = [
        (commodity, f"{row.policy} cost ratio, {row.fit}", f"{row.cost_ratio:.4f}")
        for commodity, table in fits.items()
        for row in at_choice(table, weights[commodity], "published").itertuples()
        if row.policy in POLICIES[1:]
    ]
    for commodity, table in history.items():
        rows += [(commodity, *headline) for headline in _history_headlines(table).items()]
    for commodity, table in placebo.items():
        chosen = weights[commodity].set_index(["choice", "policy"])["risk_weight"]
        real = in_sample_ratio(fits[commodity], chosen["published", "revised"])
        rows += [(commodity, *headline) for headline in _placebo_headlines(table, real).items()]
    for commodity, account in (accounts or {}).items():
        headlines = {
            **_attribution_headlines(account.attribution, account.build_up),
            **_walks_headlines(account.walks, account.attribution),
            **_reallocation_headlines(account.reallocation, account.summary, weights[commodity]),
        }
        rows += [(commodity, *headline) for headline in headlines.items()]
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
    Providers' files begin in different years, so the rows on the start of history are compared
    only where there are as many starts as expected.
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
    has_other_starts = (both["result"] == _READINGS) & ((ours - theirs).abs() > 0)
    begins_elsewhere = set(both["commodity"][has_other_starts]) - on_snapshot
    is_same |= both["commodity"].isin(begins_elsewhere) & both["result"].str.startswith("history,")
    if not is_same.all():
        raise ForwardbuyError(
            f"The headline results have changed:\n{both[~is_same].to_string(index=False)}\nIf that "
            "is intended, copy results/headlines.csv to tests/expected_headlines.csv from a run on "
            "the providers' files, and to tests/expected_headlines_snapshot.csv from a run on the "
            "snapshot, and update the README."
        )


def _rows_of(headlines: pd.DataFrame, commodities: set[str]) -> pd.DataFrame:
    return headlines[headlines["commodity"].isin(commodities)]
