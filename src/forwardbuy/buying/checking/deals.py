"""What a buyer knows beyond the market: a quote for today's order, and announced price changes."""

import math
import re
from collections.abc import Iterable, Mapping
from numbers import Real

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array
from forwardbuy.buying.checking.inputs import as_month
from forwardbuy.errors import ForwardbuyError, printable

Changes = dict[pd.Period, float]


def parse_changes(texts: Iterable[str]) -> Changes:
    """Read changes that are written as 2027-01=+5%."""
    changes: Changes = {}
    for text in texts:
        found = re.fullmatch(r"\s*(\d{4}-\d\d?)\s*=\s*([+-]?\d*\.?\d+)\s*%\s*", text)
        if not found or (month := as_month(found[1], "The month of a price change")) in changes:
            raise ForwardbuyError(
                f"The price change {printable(text)!r} repeats a month, or is not a month and a "
                "percentage. Write it as 2027-01=+5%."
            )
        changes[month] = float(found[2]) / 100
    return changes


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


def _months_paid(gain: float, holding: float) -> str:
    if holding <= 0 or gain / holding > 120:
        return "for as long as you can store it"
    months = math.ceil(gain / holding - 1e-9) - 1
    return f"for {months} month{'s' * (months > 1)}" if months else "for less than a month"


def deal_reasons(
    market: float, quote: float, changes: Changes, now: pd.Period, holding: float
) -> list[str]:
    """Say how far ahead the quote and each change pay by themselves, if the market stands still."""
    reasons = []
    if quote != market:
        side = "below" if quote < market else "above"
        effect = "is a reason to buy no more than you must"
        if quote < market:
            effect = f"pays for holding stock {_months_paid(market - quote, holding)}"
        reasons.append(
            f"The quote is {abs(quote / market - 1):.1%} {side} the market's {market:,.6g}, "
            f"which {effect}."
        )
    price = market
    for month, change in changes.items():
        if change > 0:
            when = "now" if month == now + 1 else f"in {month - 1}, the last month before it"
            reasons.append(
                f"The rise of {100 * change:.4g}% in {month} pays for holding stock "
                f"{_months_paid(price * change, holding)}, if it is bought {when}."
            )
        elif change < 0:
            reasons.append(
                f"The cut of {-100 * change:.4g}% is a reason to leave {month} and later unbought."
            )
        price *= 1 + change
    return reasons
