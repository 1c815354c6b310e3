"""The sentences and keys of a plan, for the terminal, the page and the workbook."""

from forwardbuy import __version__
from forwardbuy.buying.explaining.rounding import figure, quantity
from forwardbuy.buying.planning import Plan
from forwardbuy.buying.writing.plan_tables import amount_scale

SAVING_KEY = (
    "The baseline is the best plan on your terms at an unchanging price. The saving compares "
    "today's order with the baseline's, each followed by the best later orders. It is a forecast, "
    "and the outcome may be a loss."
)
ORDERS_KEY = (
    "Cash is the order times its price, after any break, plus any charge. Months covered count "
    f"this order, stock and open orders, from delivery to the end of the horizon. {SAVING_KEY}"
)
CHANCE_KEY = (
    "Chance of loss is how often such an order ends up dearer than the baseline's. It is blank "
    "where the two are the same."
)
TOTALS_KEY = "Each total is in one currency. Rows that name none are taken to share one."
MONTHS_KEY = (
    "Price is the forecast for ordering just in time, before any break. Gain is what a unit bought "
    "today is expected to save, after holding it. At a risk of 0 and without lots, a month is "
    "bought ahead only if the gain beats the margin up to that month. Covered counts this order, "
    "stock and open orders. Planned is the order, today's or a later one, that arrives in the "
    "month."
)
QUOTES_KEY = "The order if only your quote were different, and if the whole market's price were."

_ROUNDING = 1e-9  # as a share of the plan's amounts


def origin(source: str) -> str:
    """Say where the figures come from."""
    return (
        f"Prices: {source}. Money and units are those of your files. "
        f"Made by forwardbuy {__version__}."
    )


def _difference(plan: Plan, amount: float, other: float) -> float:
    """Return `amount - other`, or 0 if that is only rounding."""
    return amount - other if abs(amount - other) > _ROUNDING * amount_scale(plan) else 0.0


def _parts_of_order(plan: Plan) -> str:
    """Split the order into what the month lacks, what the terms add and what the forecast does."""
    scale = amount_scale(plan)
    by_terms = _difference(plan, plan.baseline, plan.shortfall)
    by_forecast = _difference(plan, plan.order, plan.baseline)
    needed = f"{quantity(plan.shortfall, scale)} is needed now"
    change = quantity(abs(by_forecast), scale)
    if not by_terms:
        return (
            f"{needed}, and {change} is bought ahead" if by_forecast else "Nothing is bought ahead"
        )
    if by_forecast > 0:
        effect = f"adds {change}"
    elif by_forecast < 0:
        effect = f"trims {change}"
    else:
        effect = "adds nothing"
    added = quantity(by_terms, scale)
    return f"{needed}. Your terms add {added} at an unchanging price, and the forecast {effect}"


def order_sentences(plan: Plan) -> list[str]:
    """Return the order in one sentence, and then what it is made of."""
    order = f"Order {quantity(plan.order)} in {plan.month} at {figure(plan.price, digits=4)}"
    if plan.delivery_month != plan.month:
        order += f", for delivery in {plan.delivery_month}"
    return [f"{order}.", f"{_parts_of_order(plan)} (policy: {plan.policy})."]


def later_orders_sentence(plan: Plan) -> str:
    """List every planned order after today's, by the month in which it is placed."""
    if plan.later_orders.empty:
        return f"No later order is planned to {plan.costed_until}."
    scale = amount_scale(plan)
    orders = (f"{quantity(size, scale)} in {month}" for month, size in plan.later_orders.items())
    return f"Later orders to place, as planned today: {', '.join(orders)}."


def _saving_sentence(plan: Plan) -> str:
    (cost, _), (baseline_cost, _), (saving, deviation) = plan.costs.to_numpy()
    baseline_order = quantity(plan.baseline, amount_scale(plan))
    sentence = (
        f"The expected cost to {plan.costed_until} is {figure(cost, baseline_cost)}, against "
        f"{figure(baseline_cost)} with the baseline's order of "
        f"{baseline_order}: a saving of {figure(saving, baseline_cost)}"
    )
    if spread := figure(deviation, baseline_cost):
        sentence += f", with a standard deviation of {spread}"
    return f"{sentence}."


def chance_in_ten(plan: Plan) -> str:
    """Give the chance of a loss, never as a certainty. The baseline's own order has none."""
    if not _difference(plan, plan.order, plan.baseline):
        return ""
    if plan.chance_of_loss is None:
        return "unknown"
    tenths = round(10 * plan.chance_of_loss)
    return {0: "under 1 in 10", 10: "over 9 in 10"}.get(tenths, f"about {tenths} in 10")


def chance_sentences(plan: Plan) -> list[str]:
    """Return the sentence on the chance of a loss, if there is one to tell."""
    chance = chance_in_ten(plan)
    if not chance or plan.chance_of_loss is None:
        return []
    other = "buying as needed"
    if _difference(plan, plan.baseline, plan.shortfall):
        other = f"the baseline's order of {quantity(plan.baseline, amount_scale(plan))}"
    return [f"The chance is {chance} that this order ends up dearer than {other}."]


def plan_sentences(plan: Plan) -> list[str]:
    """Return the order in one sentence, and then the saving and the reasons."""
    sentences = order_sentences(plan)
    if _difference(plan, plan.order, plan.baseline):
        sentences.append(_saving_sentence(plan))
    return [*sentences, *chance_sentences(plan), *plan.reasons]
