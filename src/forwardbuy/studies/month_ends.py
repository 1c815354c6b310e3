"""How much of a saving on monthly averages survives when the buyer must deal at a day's quote?"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.forecast.outlook import Forecast, Forecaster, real_time_outlook
from forwardbuy.studies.panel import summarise_by
from forwardbuy.studies.trials import (
    FORECASTERS,
    months_within,
    real_time_policies,
    rescaled,
    savings_table,
    series_of,
)

# The prices of past months, of this month, and at which the buyer deals.
SETTINGS = {
    "averages": ("average", "average", "average"),
    "averages_dealt_at_quote": ("average", "average", "month_end"),
    "averages_and_todays_quote": ("average", "month_end", "month_end"),
    "quotes": ("month_end", "month_end", "month_end"),
}


def _after(past: pd.Series, forecaster: Forecaster) -> Forecaster:
    """Keep today's price, and take the months before it from `past`."""

    def forecast(history: pd.Series, horizon: int) -> Forecast:
        return forecaster(pd.concat([past[: history.index[-2]], history.iloc[-1:]]), horizon)

    return forecast


def run_month_ends(table: pd.DataFrame, settings: Mapping[str, Any]) -> pd.DataFrame:
    """Return each policy's cost ratio in each setting, from the design span's start on."""
    series = {name: prices for (_, name), prices in series_of(table, "daily").items()}
    if not series or not len(
        months := months_within(series["average"], settings["studies"]["design"][0], None)
    ):
        return pd.DataFrame(columns=["setting", "policy", "cost_ratio"])
    factor = rescaled(series["average"], months[0]).iloc[0] / series["average"].iloc[0]
    series = {name: prices * factor for name, prices in series.items()}
    savings, persistence = [], {}
    for setting, (past, today, dealt) in SETTINGS.items():
        outlooks = {
            kind: real_time_outlook(
                series[today], months, _after(series[past], forecaster), settings["horizon"]
            )
            for kind, forecaster in FORECASTERS.items()
        }
        rows = savings_table(
            real_time_policies(outlooks, settings), series[dealt][months], settings
        )
        savings.append(rows.assign(setting=setting, series="wti"))
        persistence[setting] = np.log(series[dealt][months]).diff().autocorr()
    ratios = summarise_by(pd.concat(savings), ["setting"]).query("series == 'wti'")
    return ratios.drop(columns="series").assign(autocorrelation=ratios["setting"].map(persistence))
