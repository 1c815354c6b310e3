"""The series that a run needs, and the months that each must cover."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Commodity, Deflator, Source


@dataclass(frozen=True)
class Wanted:
    """A series' source, and the first and last month that the study needs of it."""

    source: Source
    span: tuple[str, str]
    is_deflator: bool = False


def wanted_series(deflator: Deflator, commodities: Mapping[str, Commodity]) -> dict[str, Wanted]:
    """Return the deflator, which must cover its base month and every commodity, and then those."""
    wanted = {
        name: Wanted(source, (source.windows.history_start, source.windows.evaluation[1]))
        for name, source in commodities.items()
    }
    months = [deflator.base_month, *(month for source in wanted.values() for month in source.span)]
    return {"deflator": Wanted(deflator, (min(months), max(months)), is_deflator=True), **wanted}
