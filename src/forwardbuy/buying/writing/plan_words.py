"""What the workbook and the page of a purchase list both say."""

import numpy as np

from forwardbuy import __version__
from forwardbuy.buying.planning import Plan
from forwardbuy.buying.writing.wording import figure, order_sentences

ORDERS_KEY = (
    "Cash is the order times its price. Months covered count this order, stock and open orders, "
    "from delivery to the end of the horizon. The expected saving is against buying only as "
    "needed, after the cost of holding; it is a forecast, and the outcome may be a loss."
)
ONE_CURRENCY = (
    "The totals add money across items, which assumes that all prices are in one currency."
)
MONTHS_KEY = (
    "Price is the forecast for ordering just in time, with its 90% interval. Gain is what a unit "
    "bought today is expected to save, after holding it. At a risk of 0, a month is bought ahead "
    "only if the gain beats the margin up to that month. Covered counts this order, stock and "
    "open orders."
)
QUOTES_KEY = "The order if only your quote were different, and if the whole market's price were."


def origin(source: str) -> str:
    """Say where the figures come from."""
    return (
        f"Prices: {source}. Money and units are those of your files. "
        f"Made by forwardbuy {__version__}."
    )


def plan_sentences(plan: Plan) -> list[str]:
    """Return the order in one sentence, and then the reasons for it."""
    if np.isclose(plan.order, plan.needed, rtol=1e-9, atol=0):
        return [*order_sentences(plan), *plan.reasons]
    (cost, _), (as_needed, _), (saving, deviation) = plan.costs.to_numpy()
    spread = figure(deviation, as_needed)
    return [
        *order_sentences(plan),
        f"The expected cost to {plan.schedule.index[-1]} is {figure(cost, as_needed)}, against "
        f"{figure(as_needed)} for buying only as needed: a saving of {figure(saving, as_needed)}"
        + (f", with a standard deviation of {spread}." if spread else "."),
        *plan.reasons,
    ]
