"""Does buying ahead pay in real time, over many commodities and at month-end quotes?"""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from tqdm import tqdm

from forwardbuy.buying.reasons import price_interval
from forwardbuy.model.arrays import stacked
from forwardbuy.model.catalogue import Policy, recommended
from forwardbuy.model.forecasts import Autoregression, Outlook
from forwardbuy.model.intervals import saving_interval
from forwardbuy.model.recommended import has_stopped, shrinkage_forecast
from forwardbuy.replication.evidence.stock_path import split_with_intervals
from forwardbuy.replication.studies.trials import Trial, level_factor, months_within, series_of

_KEYS = ["group", "span", "series"]
_GROUPS = ("commodities", "imf", "fuels")


# The panel of commodities


def _accuracy(outlook: Outlook) -> dict[str, float]:
    """Score next month's forecasts against "no change", and their intervals by the outcomes."""
    now, then, mean = outlook.prices[:-1], outlook.prices[1:], outlook.means[:-1, 0]
    low, high = price_interval(mean, np.sqrt(outlook.covariances[:-1, 0, 0]))
    skill = 1 - (((then - mean) / now) ** 2).sum() / (((then - now) / now) ** 2).sum()
    return {"skill": 100 * skill, "coverage": 100 * ((low <= then) & (then <= high)).mean()}


def _forecaster_name(policy: Policy) -> str:
    if isinstance(policy.forecaster, Autoregression):
        return "autoregression"
    return "shrinkage" if policy.forecaster is shrinkage_forecast else policy.name


def run_panel(
    table: pd.DataFrame, part: int, parts: int, trial: Trial, spans: Mapping[str, tuple[str, str]]
) -> dict[str, pd.DataFrame]:
    """Return the monthly `savings` and forecast `accuracy` of every `parts`-th series."""
    savings, accuracy = {}, []
    members = list(series_of(table, *_GROUPS).items())[part::parts]
    # An earlier run's table has only the real prices.
    nominal = series_of(table, *_GROUPS, column="nominal" if "nominal" in table else "real")
    for (group, name), prices in tqdm(members, "Panel", unit="series", delay=10, disable=None):
        for span, (first, last) in spans.items():
            is_open = (group, span) == ("commodities", "later")
            if not len(months := months_within(prices, first, None if is_open else last)):
                continue
            outlooks, factor = trial.outlooks(prices, months), level_factor(prices, months[0])
            # Our policy runs as it does for a buyer, and the paper's as the paper has them.
            is_stopped = has_stopped(nominal[group, name])[months].to_numpy()
            ours = {recommended.name: outlooks[recommended.name].standing_still(is_stopped)}
            savings[group, span, name] = trial.savings(outlooks | ours, prices[months], factor)
            scored = {_forecaster_name(policy): outlooks[policy.name] for policy in trial.policies}
            keys = dict(zip(_KEYS, (group, span, name), strict=True))
            accuracy += [keys | {"forecaster": k, **_accuracy(o)} for k, o in scored.items()]
    return {
        "savings": stacked(savings, *_KEYS),
        "accuracy": pd.DataFrame(accuracy),
    }


def cost_ratios(savings: pd.DataFrame) -> pd.DataFrame:
    """Return each policy's cost ratio on each series, and their `mean`, with 95% intervals."""
    members = [*savings.groupby("series"), ("mean", savings)]
    wides = {
        name: entries.pivot(index="month", columns="series").fillna(0.0)
        for name, entries in members
    }
    tables = {}
    for policy in savings.columns.drop(["series", "month", "bill"]):
        rows = {}
        for name, wide in wides.items():
            saved, bills = wide[policy].to_numpy(float), wide["bill"].to_numpy(float)
            low, high = saving_interval(saved, bills)
            rows[name] = {
                "cost_ratio": 100 - 100 * (saved.sum(axis=0) / bills.sum(axis=0)).mean(),
                "low": 100 - high,
                "high": 100 - low,
                "first": wide.index[0],
                "last": wide.index[-1],
            }
        tables[policy] = pd.DataFrame.from_dict(rows, "index")
    return pd.concat(tables, names=["policy", "series"]).reset_index()


def summarise_by(savings: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Return `cost_ratios` within each combination of `keys`."""
    parts = {key: cost_ratios(rows.drop(columns=keys)) for key, rows in savings.groupby(keys)}
    return stacked(parts, *keys)


# WTI's monthly averages against its month-end quotes

# The prices of past months, of this month, and at which the buyer deals.
SETTINGS = {
    "averages": ("average", "average", "average"),
    "averages_dealt_at_quote": ("average", "average", "month_end"),
    "averages_and_todays_quote": ("average", "month_end", "month_end"),
    "quotes": ("month_end", "month_end", "month_end"),
}


def run_month_ends(table: pd.DataFrame, trial: Trial, first: str) -> pd.DataFrame:
    """Return each policy's cost ratio and its split in each setting, from the month `first` on."""
    series = {name: prices.rename("wti") for (_, name), prices in series_of(table, "daily").items()}
    if not series or not len(months := months_within(series["average"], first, None)):
        return pd.DataFrame(columns=["setting", "policy", "cost_ratio"])
    factor, rows = level_factor(series["average"], months[0]), []
    for setting, (past, today, dealt) in SETTINGS.items():
        outlooks = trial.outlooks(series[today], months, series[past])
        prices = series[dealt][months]
        for policy, path in trial.stock_paths(outlooks, prices, factor).items():
            ratio = 100 - float(path.monthly_saving.sum())
            rows.append(
                {
                    "setting": setting,
                    "policy": policy,
                    "cost_ratio": ratio,
                    **split_with_intervals(path, ratio, has_hindsight=False),
                    "first": str(months[0]),
                    "last": str(months[-1]),
                    "autocorrelation": np.log(prices).diff().autocorr(),
                }
            )
    return pd.DataFrame(rows)
