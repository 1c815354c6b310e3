"""What a buyer knows beyond the market: a quote for today's order, and announced price changes."""

import math
from collections.abc import Mapping
from numbers import Real

import numpy as np
import pandas as pd

from forwardbuy.buying.checking.inputs import as_month
from forwardbuy.buying.options import about
from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.arrays import Array

Changes = dict[pd.Period, float]


@about("price_changes")
def checked_changes(
    given: Mapping[str | pd.Period, float] | None, now: pd.Period, accept: bool
) -> Changes:
    """Return announced changes by month, as fractions."""
    if not isinstance(given, Mapping | None):
        raise ForwardbuyError('Give price changes by month, as in {"2027-01": 0.05} for 5%.')
    changes: Changes = {}
    for label, change in (given or {}).items():
        month = as_month(label, "The month of a price change")
        if month <= now or month in changes:
            raise ForwardbuyError(
                f"The price change of {month} is given twice, or is not after {now}, the month of "
                "this plan. A change that is in force belongs in today's price."
            )
        if not isinstance(change, Real) or not -1 < change < (math.inf if accept else 1):
            raise ForwardbuyError(
                f"The price change of {month} is {change!r} of the price. Give a fraction above "
                "-1, as 0.05 for 5%. If the price really doubles, use --accept-prices."
            )
        changes[month] = float(change)
    return dict(sorted(changes.items()))


def change_factors(changes: Changes, now: pd.Period, horizon: int) -> Array:
    """Return what the announced changes multiply the price by, at each lead."""
    return np.cumprod(
        [1 + changes.get(now + lead, 0.0) for lead in range(1, horizon + 1)], dtype=float
    )
