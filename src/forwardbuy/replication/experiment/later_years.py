"""The prices and forecasts of the months after the evaluation window."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import pandas as pd

from forwardbuy.model.forecasts import Forecaster, Outlook, real_time_outlook
from forwardbuy.model.prices import by_month, deflate
from forwardbuy.replication.experiment.later_months import last_used

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings

LATER = "later"  # What tables call that span.


@dataclass(frozen=True)
class LaterYears:
    """Real `prices` from the history's start, and the `months` of them after the evaluation.

    They stop where either series ends or has a gap. If too few are left, `months` is empty.
    """

    prices: pd.Series
    months: pd.PeriodIndex

    @classmethod
    def from_sources(
        cls, quotes: pd.DataFrame, deflator: pd.DataFrame, commodity: str, config: Settings
    ) -> Self:
        """Deflate a commodity's quotes as the study's were."""
        settings = config.commodities[commodity]
        nominal, index = by_month(quotes, "price") * settings.scale, by_month(deflator, "price")
        study_end = settings.windows.evaluation[1]
        used = nominal[settings.windows.history_start : last_used(nominal, index, study_end)]
        prices = deflate(used, index, config.deflator.base_month).rename(commodity)
        return cls(prices, prices.index[prices.index > pd.Period(study_end, "M")])

    def outlook(self, forecaster: Forecaster, horizon: int) -> Outlook | None:
        """Forecast each of the months from the past alone, if there are any."""
        if self.months.empty:
            return None
        return real_time_outlook(self.prices, self.months, forecaster, horizon)
