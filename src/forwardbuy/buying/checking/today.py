"""Which month a plan is for."""

import pandas as pd

from forwardbuy.buying.checking.inputs import Amounts, as_month, as_monthly, is_dated
from forwardbuy.buying.checking.price_options import PriceOptions
from forwardbuy.buying.options import about
from forwardbuy.errors import ForwardbuyError


def check_not_future(last: pd.Period) -> None:
    """Refuse prices that run past this month."""
    if last > pd.Period.now("M"):
        raise ForwardbuyError(
            f"The prices run to {last}, which is in the future. Give later ones as a "
            "forecast, or say which month it is with --month."
        )


def stale_notices(last: pd.Period, month: pd.Period, needs_price: bool) -> list[str]:
    """Warn if prices that end in `last` allow only a plan for a `month` that is over."""
    now = pd.Period.now("M")
    if month >= now:
        return []
    notice = (
        f"The last price, of {last}, is stale: this is the plan for {month}, and it is now {now}."
    )
    if last < now - 1:
        notice += f" Bring the prices up to {now - 1} first: --price adds only one month."
    elif needs_price:
        notice += " Give today's market price with --price."
    return [notice]


def settle_month(
    last: pd.Period, demand: Amounts, options: PriceOptions
) -> tuple[pd.Period, bool, list[str]]:
    """Return the month to plan, whether the price of `last` stands for today's, and notices.

    Prices that end last month give a plan for this month, whatever the other options are, so that
    the items of a list share one month.
    """
    now, following, has_price = pd.Period.now("M"), last + 1, options.price is not None
    if options.month is not None:
        with about("month"):
            month = as_month(options.month, "The month")
        is_carried = not has_price and month == following and (options.has_deal or month == now)
    else:
        check_not_future(last)
        with about("demand"):
            starts_next = is_dated(demand) and as_monthly(demand, "Demand").index[0] == following
        is_carried = not has_price and (starts_next or following == now)
        month = following if (has_price or is_carried) and last < now else last
    notices = []
    if is_carried:
        notices.append(f"This is the plan for {month}, so {last}'s price is taken as today's.")
    if options.month is None:
        notices += stale_notices(last, month, needs_price=not (has_price or is_carried))
    return month, is_carried, notices
