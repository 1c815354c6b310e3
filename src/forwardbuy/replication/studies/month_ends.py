"""How much of a saving on monthly averages survives when the buyer must deal at a day's quote?"""

import numpy as np
import pandas as pd

from forwardbuy.replication.studies.panel import summarise_by
from forwardbuy.replication.studies.trials import Trial, level_factor, months_within, series_of

# The prices of past months, of this month, and at which the buyer deals.
SETTINGS = {
    "averages": ("average", "average", "average"),
    "averages_dealt_at_quote": ("average", "average", "month_end"),
    "averages_and_todays_quote": ("average", "month_end", "month_end"),
    "quotes": ("month_end", "month_end", "month_end"),
}


def run_month_ends(table: pd.DataFrame, trial: Trial, first: str) -> pd.DataFrame:
    """Return each policy's cost ratio in each setting, from the month `first` on."""
    series = {name: prices for (_, name), prices in series_of(table, "daily").items()}
    if not series or not len(months := months_within(series["average"], first, None)):
        return pd.DataFrame(columns=["setting", "policy", "cost_ratio"])
    factor, savings, persistence = level_factor(series["average"], months[0]), [], {}
    for setting, (past, today, dealt) in SETTINGS.items():
        outlooks = trial.outlooks(series[today], months, series[past])
        rows = trial.savings(outlooks, series[dealt][months], factor)
        savings.append(rows.assign(setting=setting, series="wti"))
        persistence[setting] = np.log(series[dealt][months]).diff().autocorr()
    ratios = summarise_by(pd.concat(savings), ["setting"]).query("series == 'wti'")
    return ratios.drop(columns="series").assign(autocorrelation=ratios["setting"].map(persistence))
