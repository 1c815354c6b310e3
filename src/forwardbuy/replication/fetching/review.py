"""Look over every month that a run uses, wherever its series came from."""

from collections.abc import Mapping

import pandas as pd

from forwardbuy.files.monthly import MonthlyPrices
from forwardbuy.model.plausibility import suspect_months
from forwardbuy.replication.experiment.later_months import last_used, why_cut_short
from forwardbuy.replication.fetching.options import Wanted

_ACCEPTING_OPTION = "`--config accept_prices=true`"


def review(
    series: Mapping[str, MonthlyPrices], wanted: Mapping[str, Wanted], accept: bool
) -> dict[str, list[str]]:
    """Return each series' notices of suspect and unused months. Stop on an absurd value."""
    deflator = next((name for name in series if wanted[name].is_deflator), None)
    notices, ends = {}, []
    for name, monthly in series.items():
        if name == deflator:
            continue
        prices, (first, study_end) = monthly.prices, wanted[name].span
        index = series[deflator].prices if deflator else pd.Series(1.0, prices.index)
        last = last_used(prices, index, study_end)
        notices[name] = _typos(f"The price of {name}", monthly, first, last, accept)
        notices[name] += why_cut_short(prices, index, study_end)
        ends.append(last)
    if deflator:
        first, needed = wanted[deflator].span
        last = max([pd.Period(needed, "M"), *ends])
        notices[deflator] = _typos("The deflator", series[deflator], first, last, accept)
    return notices


def _typos(
    subject: str, monthly: MonthlyPrices, first: str, last: pd.Period, accept: bool
) -> list[str]:
    """Check the quotes if there are any, since a month's average would hide a typo in one."""
    values = monthly.prices[first:last]
    if monthly.quotes is not None:
        quotes = monthly.quotes[first : str(last)]
        values = quotes[quotes > 0].to_period("D")
    return suspect_months(subject, values, accept, _ACCEPTING_OPTION)
