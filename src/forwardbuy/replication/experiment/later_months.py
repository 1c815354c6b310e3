"""Which months after the evaluation window a run uses, and why it uses no more."""

import pandas as pd

FEWEST_MONTHS = 12
_USUAL_LAG = 3  # months by which a price index may be published after the prices


def last_unbroken(nominal: pd.Series, index: pd.Series, study_end: str) -> pd.Period:
    """Return the month up to which both the prices and the deflator stay present and positive."""
    last = pd.Period(study_end, "M")
    while nominal.get(last + 1, 0) > 0 and index.get(last + 1, 0) > 0:
        last += 1
    return last


def last_used(nominal: pd.Series, index: pd.Series, study_end: str) -> pd.Period:
    """Return the last month that a run uses. Too few later months are not used at all."""
    last, end = last_unbroken(nominal, index, study_end), pd.Period(study_end, "M")
    return last if last >= end + FEWEST_MONTHS else end


def why_cut_short(nominal: pd.Series, index: pd.Series, study_end: str) -> list[str]:
    """Return a notice if the prices go on beyond the months that can be used."""
    last, final = last_unbroken(nominal, index, study_end), nominal.index[-1]
    is_enough = last >= pd.Period(study_end, "M") + FEWEST_MONTHS
    is_usual_lag = last == index.index[-1] and final <= last + _USUAL_LAG
    if last == final or (is_usual_lag and is_enough):
        return []
    month = last + 1
    name, series = ("deflator", index) if nominal.get(month, 0) > 0 else ("price series", nominal)
    if month > series.index[-1]:
        cause, remedy = f"ends in {last}", "Give a longer one"
    elif month in series.index:
        cause, remedy = f"is {series[month]:g} in {month}", "Correct that month"
    else:
        cause, remedy = f"has no value for {month}", "Fill in the gap"
    if is_enough:
        outcome = f"the later months stop at {last}"
    else:
        outcome = f"the later months are left out, as {FEWEST_MONTHS} in a row are needed"
    return [
        f"After the evaluation window, the {name} {cause}, so {outcome}. {remedy} to use the "
        f"prices up to {final}."
    ]
