"""Why a claim fails: the first of four causes for which there is evidence, or else none."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.replication.analysis.claims import as_text
from forwardbuy.replication.analysis.golabi_fits import GolabiEvidence
from forwardbuy.replication.experiment.demand import DRAWS

_ONE_TAIL = 0.025  # of the seeds: what a central 95% range leaves out on one side
_DRAWS_WORDS = {"shared": "with shared draws", "independent": "with a draw for each policy"}


def _noise(claim: Any, kinds: Sequence[str] = DRAWS) -> str | None:
    """Look among the seeds, since the paper reports a single run."""
    if claim.rule == "range":
        digits = len(claim.paper.partition(".")[2])
        for draws in kinds:
            if getattr(claim, f"verdict_{draws}") == "replicated":
                low, high = (getattr(claim, f"{end}_{draws}") for end in ("low", "high"))
                return (
                    f"The seeds give {low:.{digits}f} to {high:.{digits}f} {_DRAWS_WORDS[draws]}, "
                    f"which includes the paper's {claim.paper}."
                )
        return None
    shares = {draws: getattr(claim, f"agreeing_{draws}") for draws in kinds}
    if max(shares.values()) < _ONE_TAIL:
        return None
    both = " and ".join(
        f"{100 * share:.3g}% {_DRAWS_WORDS[draws]}" for draws, share in shares.items()
    )
    return f"Of the seeds, {both} give the paper's answer, so a single run can show it."


def _forecast_words(foresight: float, factor: float) -> str:
    if foresight:
        return f"the forecast's means moved {foresight:.0%} of the way to the true prices"
    return f"the same means and {factor:g} times the error variance"


def _another_forecast(claim: Any, probes: pd.DataFrame, limits: pd.Series) -> str | None:
    groups = probes.groupby(["foresight", "variance_factor"])[claim.measure]
    if claim.rule != "range":
        shares = groups.agg(lambda values: (values.map(as_text) == claim.paper).mean())
        if not (fitting := list(shares.index[shares > 0.5])):
            return None
        nearest = min(fitting, key=lambda key: (key[0], abs(np.log(key[1]))))
        return (
            f"We find {claim.ours} where the paper has {claim.paper}, which most seeds give with "
            f"{_forecast_words(*nearest)}."
        )
    # Forecasts between ours and one that overshoots the paper's value must pass through it.
    paper, medians = float(claim.paper), groups.median()
    if not (fitting := list(medians.index[(medians - paper) * (claim.seeds_low - paper) <= 0])):
        return None
    ratio = probes.groupby(["foresight", "variance_factor"])["ratio_revised"].median()[fitting[0]]
    return (
        f"We find {claim.seeds_low:.3g} to {claim.seeds_high:.3g} where the paper has "
        f"{claim.paper}, and {medians[fitting[0]]:.3g} with {_forecast_words(*fitting[0])}. "
        f"Revised then costs {ratio:.1f}% of no forward buying, where our forecast gives "
        f"{limits['revised_at_zero']:.1f}% at k = 0 and perfect foresight "
        f"{limits['perfect_foresight']:.1f}%."
    )


def _cannot_hold(claim: Any, limits: pd.Series, largest: float) -> str | None:
    if claim.measure == "weights_not_cheapest" and f"{largest:g}" not in claim.paper.split():
        best = limits["revised_at_largest_with_true_means"]
        if min(best, limits["revised_at_largest"], limits["revised_at_infinity"]) >= 100:
            return (
                "As k grows, revised covers the whole horizon whatever the forecast, which costs "
                f"{limits['revised_at_infinity']:.2f}% of no forward buying. At k = {largest:g} it "
                f"costs {limits['revised_at_largest']:.2f}%, and {best:.2f}% even with the true "
                "prices as the forecast's means and the fitted covariance, so it does not beat no "
                "forward buying. And at k = 0 it places the original policy's orders."
            )
    if claim.measure.startswith("ratio_") and float(claim.paper) < limits["perfect_foresight"]:
        return f"Perfect foresight costs {limits['perfect_foresight']:.2f}%, above {claim.paper}%."
    return None


def diagnose(
    verdicts: pd.DataFrame,
    probes: Mapping[str, pd.DataFrame],
    limits: Mapping[str, pd.DataFrame],
    largest_weight: float,
    golabi: GolabiEvidence | None = None,
) -> pd.DataFrame:
    """Return a `cause` and a sentence for each claim that fails. The mappings are by commodity."""
    rows = []
    for claim in verdicts[verdicts["verdict"] == "not replicated"].itertuples():
        others, ratios = (
            probes[claim.commodity],
            limits[claim.commodity].set_index("case")["cost_ratio"],
        )
        causes = {
            "sampling noise": _noise(claim),
            "another Golabi rule": golabi.explanation(claim) if golabi else None,
            "another forecast": _another_forecast(claim, others, ratios),
            "cannot hold": _cannot_hold(claim, ratios, largest_weight),
            "unexplained": (
                f"We find {claim.ours} where the paper has {claim.paper}. Neither the draws, nor "
                "any forecast that we tried, nor a limit of the model accounts for that."
            ),
        }
        cause = next(name for name, sentence in causes.items() if sentence)
        is_conditional = cause == "sampling noise" and not _noise(claim, ["shared"])
        sentence = causes[cause]
        is_open = cause not in ("sampling noise", "another Golabi rule")
        if is_open and golabi and (near_miss := golabi.near_miss(claim)):
            sentence = f"{sentence} {near_miss}"
        rows.append((claim.commodity, claim.measure, claim.claim, cause, is_conditional, sentence))
    return pd.DataFrame(
        rows, columns=["commodity", "measure", "claim", "cause", "needs_independent", "diagnosis"]
    )
