"""Why a claim fails: the first of four causes for which there is evidence."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.replication.evidence.claims import CLAIM_COLUMNS, as_text, judge_claims
from forwardbuy.replication.experiment.demand import DRAWS

# Evidence from Golabi's policy on recent prices, for each `golabi_window` tried

_COMMODITIES = ("wti", "aluminium")
_MEASURES = ("ratio_golabi", "anova_f")
_USUAL_LEVEL = 0.95
_KEYS = ["golabi_window", "commodity", "measure"]
_COLUMNS = [*_KEYS, "paper", "low", "median", "high", "least", "most", "fits"]


def _paper_numbers(verdicts: pd.DataFrame) -> pd.DataFrame:
    """Return the claims that give a number which Golabi's policy moves."""
    is_moved = verdicts["commodity"].isin(_COMMODITIES) & verdicts["measure"].isin(_MEASURES)
    return verdicts[is_moved & (verdicts["rule"] == "range")]


def _fit(claim: pd.DataFrame, commodity: str, measure: str, seeds: pd.DataFrame) -> dict[str, Any]:
    """Compare one measure's seeds with a table of one claim, or of none."""
    paper, level, fits = "", _USUAL_LEVEL, True
    if not claim.empty:
        first_seed = {commodity: seeds.iloc[0].to_dict()}
        stated = claim[CLAIM_COLUMNS].reset_index(drop=True)
        judged = judge_claims(stated, first_seed, {commodity: seeds}, []).iloc[0]
        paper, level = judged["paper"], float(judged["level"])
        fits = judged["verdict"] == "replicated"
    values = seeds[measure].astype(float)
    low, median, high = values.quantile([(1 - level) / 2, 0.5, (1 + level) / 2])
    central = {"low": low, "median": median, "high": high}
    return {"paper": paper, **central, "least": values.min(), "most": values.max(), "fits": fits}


def golabi_fits(verdicts: pd.DataFrame, varied: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Judge the paper's numbers under each window. `varied` has the seeds, by commodity."""
    claims, rows = _paper_numbers(verdicts), []
    for commodity, measure in product(_COMMODITIES, _MEASURES):
        if commodity not in varied:
            continue
        claim = claims[(claims["commodity"] == commodity) & (claims["measure"] == measure)]
        for window, seeds in varied[commodity].groupby("golabi_window"):
            keys = {"golabi_window": window, "commodity": commodity, "measure": measure}
            rows.append(keys | _fit(claim, commodity, measure, seeds))
    return pd.DataFrame(rows, columns=_COLUMNS)


def _listed(values: list[Any]) -> str:
    *others, last = map(str, values)
    return f"{', '.join(others)} and {last}" if others else last


class GolabiEvidence:
    """What each `golabi_window` says of a claim that fails, in words."""

    def __init__(self, verdicts: pd.DataFrame, varied: Mapping[str, pd.DataFrame]) -> None:
        self.varied, self.table = varied, golabi_fits(verdicts, varied)
        claims = _paper_numbers(verdicts)
        self.numbers = list(claims["paper"])
        # A window counts only if this run can hold it against every one of the paper's numbers.
        self.compared: dict[int, pd.DataFrame] = {}
        if claims["verdict"].isin(["replicated", "not replicated"]).all():
            for window, rows in self.table[self.table["paper"] != ""].groupby("golabi_window"):
                if len(rows) == len(claims):
                    self.compared[window] = rows.set_index(["commodity", "measure"])

    def explanation(self, claim: Any) -> str | None:
        """Return a sentence if some window fits all of the paper's numbers, this claim's too."""
        for window, rows in self._bearing_on(claim).items():
            if rows["fits"].all():
                return (
                    f"{self._range_words(claim, window)}, which includes the paper's "
                    f"{claim.paper}. That window fits each of {_listed(self.numbers)}. "
                    f"{self._cost_words(claim, window)}{self._misfit_words(window)}"
                )
        return None

    def near_miss(self, claim: Any) -> str | None:
        """Return a sentence if a window fits the other numbers, and only rare seeds reach this."""
        key = claim.commodity, claim.measure
        for window, rows in self._bearing_on(claim).items():
            row, paper = rows.loc[key], float(claim.paper)
            fits_only_others = rows["fits"].drop(key).all() and not row["fits"]
            if fits_only_others and row["least"] <= paper <= row["most"]:
                seeds = self.varied[claim.commodity]
                values = seeds.loc[seeds["golabi_window"] == window, claim.measure]
                reaching = values >= paper if paper > row["high"] else values <= paper
                return (
                    f"{self._range_words(claim, window)}. The paper's {claim.paper} lies outside "
                    f"that, but within the seeds' whole range, {row['least']:.2f} to "
                    f"{row['most']:.2f}: it is reached by {reaching.sum()} of {len(values)} seeds. "
                    "That window fits the paper's other numbers for Golabi's cost and F. "
                    f"{self._cost_words(claim, window)}{self._misfit_words(window)}"
                )
        return None

    def _bearing_on(self, claim: Any) -> dict[int, pd.DataFrame]:
        key = claim.commodity, claim.measure
        return {window: rows for window, rows in self.compared.items() if key in rows.index}

    def _range_words(self, claim: Any, window: int) -> str:
        row = self.compared[window].loc[claim.commodity, claim.measure]
        return (
            f"If Golabi's rule takes the mean and spread of the last {window} months' prices in "
            f"place of a forecast, and each policy has a draw of its own, the central "
            f"{100 * float(claim.level):g}% of seeds give {row['low']:.2f} to {row['high']:.2f}"
        )

    def _cost_words(self, claim: Any, window: int) -> str:
        ratio = self.table.set_index(_KEYS)["median"][window, claim.commodity, "ratio_golabi"]
        return f"Golabi's rule then costs {ratio:.1f}% of no forward buying."

    def _misfit_words(self, chosen: int) -> str:
        misfits = [
            window
            for window, rows in self.compared.items()
            if window != chosen and not rows["fits"].all()
        ]
        if len(misfits) > 1:
            return f" Windows of {_listed(misfits)} months do not fit."
        return f" A window of {misfits[0]} months does not fit." if misfits else ""


# The other causes, and the diagnosis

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
        ratios = limits[claim.commodity].set_index("case")["cost_ratio"]
        causes = {
            "sampling noise": _noise(claim),
            "another Golabi rule": golabi.explanation(claim) if golabi else None,
            "another forecast": _another_forecast(claim, probes[claim.commodity], ratios),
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
