"""What the workbook and the page of a purchase list both say."""

from forwardbuy import __version__
from forwardbuy.buying.planning import Plan
from forwardbuy.buying.wording import figure, quantity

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
    scale, ahead = max(plan.schedule["demand"].max(), plan.order), plan.order - plan.needed
    delivery = f", for delivery in {plan.delivery_month}" * (plan.delivery_month != plan.month)
    order = (
        f"Order {quantity(plan.order)} in {plan.month} at {figure(plan.price, digits=4)}{delivery}."
    )
    if not plan.order:
        order = f"Order nothing in {plan.month}."
    if ahead <= 1e-9 * scale:
        return [order, f"Nothing is bought ahead (policy: {plan.policy}).", *plan.reasons]
    (cost, _), (as_needed, _), (saving, deviation) = plan.costs.to_numpy()
    spread = figure(deviation, as_needed)
    return [
        order,
        f"{quantity(plan.needed, scale)} is needed now, and {quantity(ahead, scale)} is bought "
        f"ahead (policy: {plan.policy}).",
        f"The expected cost to {plan.schedule.index[-1]} is {figure(cost, as_needed)}, against "
        f"{figure(as_needed)} for buying only as needed: a saving of {figure(saving, as_needed)}"
        + (f", with a standard deviation of {spread}." if spread else "."),
        *plan.reasons,
    ]
