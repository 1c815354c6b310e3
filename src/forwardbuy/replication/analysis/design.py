"""What the paper states of its design, and which claims a departure from it touches.

The points that it leaves open, such as the fit, are readings: changing one departs from nothing.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fnmatch import fnmatch
from operator import attrgetter
from pathlib import PurePath
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

from forwardbuy.replication.analysis.summary import PAPER_WEIGHTS

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings

_FEWEST_SEEDS = 20  # With fewer, one seed is more than the 5% that the rules allow.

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
