"""Whether Golabi's rule on some window of recent prices gives the paper's numbers."""

from collections.abc import Mapping
from itertools import product
from typing import Any

import pandas as pd

from forwardbuy.replication.analysis.claims import judge_claims

_COMMODITIES = ("wti", "aluminium")
_MEASURES = ("ratio_golabi", "anova_f")
_USUAL_LEVEL = 0.95
_CLAIM_COLUMNS = ["claim", "commodity", "measure", "paper", "rule", "level"]
_KEYS = ["golabi_window", "commodity", "measure"]
_COLUMNS = [*_KEYS, "paper", "low", "median", "high", "least", "most", "fits"]


def _paper_numbers(verdicts: pd.DataFrame) -> pd.DataFrame:
    """Return the claims that give a number which Golabi's rule moves."""
    is_moved = verdicts["commodity"].isin(_COMMODITIES) & verdicts["measure"].isin(_MEASURES)
    return verdicts[is_moved & (verdicts["rule"] == "range")]


def _fit(claim: pd.DataFrame, commodity: str, measure: str, seeds: pd.DataFrame) -> dict[str, Any]:
    """Compare one measure's seeds with a table of one claim, or of none."""
    paper, level, fits = "", _USUAL_LEVEL, True
    if not claim.empty:
        first_seed = {commodity: seeds.iloc[0].to_dict()}
        stated = claim[_CLAIM_COLUMNS].reset_index(drop=True)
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
    """What the windows say of a claim that fails, in words."""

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
