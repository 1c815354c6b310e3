"""The numbers in Park's text that a figure can show beside this run's."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, cast

import pandas as pd

from forwardbuy.replication.config.excerpt import ConfigKeys
from forwardbuy.replication.evidence.claims import departures, paper_numbers

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings


def reported_numbers(
    claims: pd.DataFrame, commodity: str, config: Settings, sources: pd.DataFrame | None
) -> dict[str, float]:
    """Return, by measure, the numbers that the paper states for this run's commodity and setting.

    `sources` shows whether a user's own file holds the paper's prices.
    """
    if "basis" in claims:
        claims = claims[claims["basis"] != "inferred"]
    fingerprints = {} if sources is None else dict(sources[["series", "fingerprint"]].to_numpy())
    # A figure shows the run itself, so the repeats on which the verdicts rest do not matter.
    one_run = ConfigKeys(config, repeats=ConfigKeys(seeds=math.inf, replicates=config.replicates))
    departed = departures(cast("Settings", one_run), fingerprints)

    def is_comparable(measure: str) -> bool:
        # W grows with the sample. The other numbers estimate the same thing at any size.
        return not any(
            departure.touches(commodity, measure)
            for departure in departed
            if measure.startswith("w_") or departure.key != "repeats.replicates"
        )

    numbers = paper_numbers(claims, commodity)
    return {measure: value for measure, value in numbers.items() if is_comparable(measure)}
