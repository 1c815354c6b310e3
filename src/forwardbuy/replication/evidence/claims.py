"""Judge the paper's claims as config/claims.csv says, unless the run departs from its design.

The points that the paper leaves open, such as the fit, are readings: changing one is no departure.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatch
from operator import attrgetter
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.replication.config.paper import PAPER_WEIGHTS

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings

# Departures from the paper's design

_FEWEST_SEEDS = 20  # With fewer, one seed is more than the 5% that the criteria allow.

# Patterns of the measures that a key touches.
_ALL, _TUNED = "*", "*tuned*"
_ON_GRID = f"{_TUNED} *_weight weights_not_cheapest purchase_share_falls *_everywhere"
_RANKED = "cost_order revised_then_original revised_*_more revised_*_less anova_f least_variance"
_DESIGN = {
    "horizon": (6, _ALL),
    "holding_rate": (0.1, _ALL),
    "demand.low": (50, _ALL),
    "demand.high": (150, _ALL),
    "forecast.lags": (6, _ALL),
    "deflator.base_month": ("2009-01", _ALL),
    "repeats.replicates": (150, _ALL),
    "replicates": (150, ""),  # The verdicts rest on the repeats.
    "risk_weights": ([0, 0.0001, 0.01, 0.1, 1, 5, 10, 50, 100, 1000], _ON_GRID),
    "published_risk_weights.original": (
        PAPER_WEIGHTS["original"],
        f"{_RANKED} w_original ratio_original weights_not_cheapest *_everywhere",
    ),
    "published_risk_weights.revised": (
        PAPER_WEIGHTS["revised"],
        f"{_RANKED} w_revised ratio_revised",
    ),
}
_SCALES = {"wti": 1, "aluminium": 0.001}
# A file of the user's is the paper's series if its values over the default span are these.
FINGERPRINTS = {
    "deflator": "79b95c01d1426c01",
    "wti": "1eacb517706bb9cb",
    "aluminium": "98e8057c7d9aa967",
}


class Departure(NamedTuple):
    """A config key that differs from the paper, for one commodity or, if that is empty, for all."""

    key: str
    commodity: str
    paper: str
    ours: str
    measures: str

    def touches(self, commodity: str, measure: str) -> bool:
        """Say whether a claim can no longer be judged."""
        patterns = self.measures.split() if self.commodity in ("", commodity) else []
        return any(fnmatch(measure, pattern) for pattern in patterns)


def _words(value: object) -> str:
    if isinstance(value, list | tuple):
        return (", " if isinstance(value, list) else " to ").join(map(_words, value))
    return f"{value:.10g}" if isinstance(value, int | float) else str(value)


def _points(
    config: Settings, fingerprints: Mapping[str, str]
) -> Iterator[tuple[str, str, object, object, str]]:
    for key, (paper, measures) in _DESIGN.items():
        yield key, "", paper, attrgetter(key)(config), measures
    if config.repeats.seeds < _FEWEST_SEEDS:
        yield "repeats.seeds", "", f"needs {_FEWEST_SEEDS} to be judged", config.repeats.seeds, _ALL
    studied = {name: commodity for name, commodity in config.commodities.items() if name in _SCALES}
    for name, source in {"deflator": config.deflator, **studied}.items():
        if (origin := source.file or source.fred) and fingerprints.get(name) != FINGERPRINTS[name]:
            key = f"{name}.{'file' if source.file else 'fred'}"
            ours = PurePath(origin).name  # No result may depend on where a file is.
            yield key, name if name in studied else "", "the provider's series", ours, _ALL
    is_tuning_used = config.fit == "tuning_only" or config.holding_base == "tuning"
    for name, commodity in studied.items():
        yield "scale", name, _SCALES[name], commodity.scale, _ALL
        yield "windows.study_start", name, "1994-01", commodity.windows.study_start, _ALL
        # A job's config comes as JSON, which has lists for tuples.
        tuning, evaluation = tuple(commodity.windows.tuning), tuple(commodity.windows.evaluation)
        yield "windows.evaluation", name, ("2001-01", "2012-06"), evaluation, _ALL
        measures = _ALL if is_tuning_used else _TUNED
        yield "windows.tuning", name, ("1995-01", "2000-12"), tuning, measures


def departures(config: Settings, fingerprints: Mapping[str, str]) -> list[Departure]:
    """Return each point at which a run differs from the paper. `fingerprints` is by series."""
    return [
        Departure(key, commodity, _words(paper), _words(ours), measures)
        for key, commodity, paper, ours, measures in _points(config, fingerprints)
        if paper != ours
    ]


def departure_table(departed: list[Departure], claims: pd.DataFrame) -> pd.DataFrame:
    """Return the departures, with the number of claims that each leaves without a verdict."""
    withheld = claims[claims["verdict"] == "not judged"][["commodity", "measure"]].to_numpy()
    rows = [
        (*departure[:-1], sum(departure.touches(*claim) for claim in withheld))
        for departure in departed
    ]
    return pd.DataFrame(rows, columns=[*Departure._fields[:-1], "claims"])


# Verdicts

CLAIM_COLUMNS = ["claim", "commodity", "measure", "paper", "rule", "level"]
_ROUNDING_OF_W = 0.001
_CRITERIA = ("majority", "occurs", "range")  # in the column `rule`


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
    if absent := [column for column in CLAIM_COLUMNS if column not in claims]:
        raise ForwardbuyError(f"config/claims.csv needs the column {absent[0]}.")
    claims = _with_basis(claims)
    rows = []
    for line, claim in enumerate(claims.itertuples(), start=2):
        row = {"ours": "", "verdict": "not run"}
        try:
            if claim.rule not in _CRITERIA:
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
