"""The prices that the experiment runs on."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.model.prices import by_month, real_price_table

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings


def study_prices(
    quotes: pd.DataFrame, deflator: pd.DataFrame, commodity: str, config: Settings
) -> pd.DataFrame:
    """Return a commodity's nominal and real prices, from the history's start to the study's end."""
    settings = config.commodities[commodity]
    return real_price_table(
        by_month(quotes, "price"),
        by_month(deflator, "price"),
        config.deflator.base_month,
        settings.scale,
        settings.windows.history_start,
        settings.windows.evaluation[1],
    )
