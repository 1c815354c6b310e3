"""Judge the paper's claims by the rules that config/claims.csv gives them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.replication.analysis.design import Departure

_COLUMNS = ["claim", "commodity", "measure", "paper", "rule", "level"]
_ROUNDING_OF_W = 0.001
_RULES = ("majority", "occurs", "range")


def as_text(value: Any) -> str:
    """Write a measure as config/claims.csv writes the paper's."""
    return value if isinstance(value, str) else "" if pd.isna(value) else f"{value:.6g}"


def _judge(claim: Any, repeats: pd.Series) -> dict[str, Any]:
    """Return the verdict, with the seeds' evidence for it."""
    level = float(claim.level)
    if (repeats.isna() | (repeats == "")).any():
        return {"verdict": "not run"}
    if claim.rule == "range":
        paper = float(claim.paper)
        rounding = 0.5 * 10.0 ** -len(claim.paper.partition(".")[2])
        low, high = repeats.quantile([(1 - level) / 2, (1 + level) / 2])
        holds = low - rounding <= paper <= high + rounding
        evidence = {"seeds_low": low, "seeds_high": high, "seeds_below": (repeats < paper).mean()}
    else:
        share = (repeats.map(as_text) == claim.paper).mean()
        holds = share > level if claim.rule == "majority" else share >= level
        evidence = {"seeds_agreeing": share}
    return {"verdict": "replicated" if holds else "not replicated", **evidence}


def _with_basis(claims: pd.DataFrame) -> pd.DataFrame:
    """Take a claim as `stated` by the paper, unless the file says that it is `inferred`."""
    basis = claims.reindex(columns=["basis"])["basis"].astype(object).fillna("stated")
    for line, word in enumerate(basis, start=2):
        if word not in ("stated", "inferred"):
            raise ForwardbuyError(
                f"Row {line} of config/claims.csv has the basis {printable(word)}. Write stated "
                "or inferred."
            )
    return claims.assign(basis=basis)


def judge_claims(
    claims: pd.DataFrame,
    ours: Mapping[str, Mapping[str, float | str]],
    repeats: Mapping[str, pd.DataFrame],
    departures: Sequence[Departure],
) -> pd.DataFrame:
    """Return each claim with our value and its verdict. Both mappings are by commodity."""
    if absent := [column for column in _COLUMNS if column not in claims]:
        raise ForwardbuyError(f"config/claims.csv needs the column {absent[0]}.")
    claims = _with_basis(claims)
    rows = []
    for line, claim in enumerate(claims.itertuples(), start=2):
        row = {"ours": "", "verdict": "not run"}
        try:
            if claim.rule not in _RULES:
                raise ValueError
            if claim.commodity in ours:
                row["ours"] = as_text(ours[claim.commodity][claim.measure])
                row |= _judge(claim, repeats[claim.commodity][claim.measure])
                if any(
                    departure.touches(claim.commodity, claim.measure) for departure in departures
                ):
                    row = {"ours": row["ours"], "verdict": "not judged"}
        except (KeyError, ValueError, TypeError):
            raise ForwardbuyError(
                f"Row {line} of config/claims.csv has an unknown measure or rule, or a value that "
                "does not suit them. config/README.md lists both."
            ) from None
        rows.append(row)
    evidence = ["seeds_agreeing", "seeds_low", "seeds_high", "seeds_below"]
    columns = ["claim", "commodity", "paper", "ours", "verdict", "measure", "rule", "level"]
    judged = claims.join(pd.DataFrame(rows))
    return judged.reindex(columns=[*columns, *evidence, "basis"], fill_value=np.nan)


def judge_under_both(
    claims: pd.DataFrame,
    ours: Mapping[str, Mapping[str, float | str]],
    repeats: Mapping[str, Mapping[str, pd.DataFrame]],
    departures: Sequence[Departure],
    chosen: str,
) -> pd.DataFrame:
    """Return the verdicts under the `chosen` draws and then under each; `repeats` is by draws."""
    judged = {
        draws: judge_claims(claims, ours, tables, departures) for draws, tables in repeats.items()
    }
    columns = {
        f"{name.removeprefix('seeds_')}_{draws}": table[name]
        for draws, table in judged.items()
        for name in ("verdict", "seeds_agreeing", "seeds_low", "seeds_high")
    }
    differs = columns["verdict_shared"] != columns["verdict_independent"]
    return judged[chosen].assign(**columns, depends_on_draws=differs)


def spread_of_normality(
    verdicts: pd.DataFrame, repeats: Mapping[str, Mapping[str, pd.DataFrame]]
) -> pd.DataFrame:
    """Compare how far apart the paper's four W lie with ours. Shared draws keep them together."""
    rows, is_judged = [], verdicts["verdict"].str.endswith("replicated")
    for name, w_claims in verdicts[verdicts["measure"].str.startswith("w_") & is_judged].groupby(
        "commodity"
    ):
        paper = np.ptp(w_claims["paper"].astype(float))
        for draws, tables in repeats.items() if len(w_claims) > 1 else ():
            spreads = np.ptp(tables[name][w_claims["measure"]].to_numpy(float), axis=1)
            as_wide = (spreads >= paper - _ROUNDING_OF_W).sum()
            rows.append((name, draws, paper, np.median(spreads), len(spreads), as_wide))
    columns = ["commodity", "draws", "paper_spread", "median_spread", "seeds", "seeds_as_wide"]
    return pd.DataFrame(rows, columns=columns)


def paper_numbers(claims: pd.DataFrame, commodity: str) -> dict[str, float]:
    """Return the numbers that the paper gives for a commodity, by measure."""
    rows = claims[(claims["commodity"] == commodity) & (claims["rule"] != "majority")]
    return dict(zip(rows["measure"], map(float, rows["paper"]), strict=True))
