"""Look over every month that a run uses, wherever its series came from."""

from collections.abc import Mapping

import pandas as pd

from forwardbuy.files.monthly import MonthlyPrices
from forwardbuy.model.plausibility import index_breaks, suspect_months
from forwardbuy.replication.experiment.earlier_months import history_starts
from forwardbuy.replication.experiment.later_months import last_used, why_cut_short
from forwardbuy.replication.fetching.options import Wanted

_ACCEPTING_OPTION = "`--config accept_prices=true`"


def review(
    series: Mapping[str, MonthlyPrices], wanted: Mapping[str, Wanted], accept: bool
) -> dict[str, list[str]]:
    """Return each series' notices of suspect and unused months. Stop on an absurd value."""
    deflator = next((name for name in series if wanted[name].is_deflator), None)
    notices, starts, ends = {}, [], []
    for name, monthly in series.items():
        if name == deflator:
            continue
        prices, (first, study_end) = monthly.prices, wanted[name].span
        index = series[deflator].prices if deflator else pd.Series(1.0, prices.index)
        last = last_used(prices, index, study_end)
        earliest = used = first
        if windows := wanted[name].windows:
            earliest = history_starts(prices, index, windows, accept=True)[0]
            used = history_starts(prices, index, windows, accept)[0]
        notices[name] = _typos(f"The price of {name}", monthly, earliest, first, last, accept)
        if used != earliest:
            notices[name].append(
                f"history.csv has no start before {used}, because an earlier price or deflator "
                f"looks like a typo. Correct it, or if it is right, use {_ACCEPTING_OPTION}."
            )
        notices[name] += why_cut_short(prices, index, study_end)
        starts.append(earliest)
        ends.append(last)
    if deflator:
        first, needed = wanted[deflator].span
        last = max([pd.Period(needed, "M"), *ends])
        earliest = min([first, *starts])
        notices[deflator] = _typos("The deflator", series[deflator], earliest, first, last, accept)
        notices[deflator] += index_breaks(series[deflator].prices[earliest:last])
    return notices


def _typos(
    subject: str, monthly: MonthlyPrices, earliest: str, first: str, last: pd.Period, accept: bool
) -> list[str]:
    """Name the suspect values from `earliest` on, and stop on an absurd one from `first` on.

    Quotes are checked if there are any, since a month's average would hide a typo in one.
    """
    values = monthly.prices[earliest:last]
    if monthly.quotes is not None:
        quotes = monthly.quotes[earliest : str(last)]
        values = quotes[quotes > 0].to_period("D")
    suspect_months(subject, values[first:], accept, _ACCEPTING_OPTION)
    return suspect_months(subject, values, True, _ACCEPTING_OPTION)
