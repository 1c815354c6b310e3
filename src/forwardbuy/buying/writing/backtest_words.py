"""What a back-test's page says of its policies, its demand and its terms."""

import inspect

import pandas as pd

from forwardbuy.buying.backtesting import Backtest
from forwardbuy.buying.explaining.rounding import quantity
from forwardbuy.buying.options import AVERAGE, PREVIOUS, SPOT
from forwardbuy.buying.terms.term import WholeMonths
from forwardbuy.buying.terms.terms import TERMS, Terms
from forwardbuy.model.catalogue import OWN, Policy
from forwardbuy.model.forecasts import Autoregression
from forwardbuy.model.names import BASELINE, BUILT_IN
from forwardbuy.model.recommended import shrinkage_forecast

_BASELINE = (
    "Ignores the forecast. Each month it places the first order of the cheapest plan on your terms "
    "at an unchanging price, which without lots is only what the month lacks. Savings are measured "
    "against it."
)
_PRICINGS = {
    AVERAGE: "each month's average",
    SPOT: "spot, the last quote up to the order day",
    PREVIOUS: "previous-month, the average of the month before",
}
_RULES = {
    "recommended": "Buys ahead only when the expected rise clears the holding cost and a margin "
    "for error.",
    "golabi": "Buys ahead when today's price beats the expected cost of waiting, which allows for "
    "the chance of a lower price on the way (Golabi's rule).",
    "original": "Weighs expected cost against risk, and keeps what it buys reserved for the month "
    "it was bought for (the original rule in Park, 2013).",
    "revised": "Weighs expected cost against risk, and shares out its stock afresh each month (the "
    "revised rule in Park, 2013).",
}


def _named(part: object) -> str:
    """Name a function or a callable object, with the first line of its own docstring."""
    name = getattr(part, "__name__", type(part).__name__)
    summary = inspect.cleandoc(part.__doc__ or "").partition("\n")[0].rstrip(".")
    if name == "<lambda>":
        return "a function with no name"
    # A partial's docstring is about partials, and not about the function.
    if summary and type(part).__module__ != "functools":
        return f"{name} ({summary})"
    return name


def foresight_words(terms: Terms) -> str:
    """Explain perfect foresight, which works differently with lots."""
    if terms.has_lots:
        how = (
            "and plans its lots on your terms, 48 months at a time. It is never dearer than a "
            "policy, though over a longer span a cheaper plan may exist"
        )
    else:
        how = "and buys ahead no further than the horizon"
    return f"Knows the coming prices, {how}. Nobody can follow it; it shows how much was at stake."


def policy_words(policy: Policy) -> str:
    """Explain a policy by its rule and its forecaster."""
    rule, model = policy.full_rule, policy.forecaster
    opening = "" if policy.name in BUILT_IN else "Your own policy. "
    if rule.name == BASELINE:
        return opening + _BASELINE
    if isinstance(model, Autoregression):
        source = f"the last {model.lags} prices, by a regression that is refitted each month"
    elif model is shrinkage_forecast:
        source = "recent changes, the gap to the recent level and the season"
    else:
        source = _named(model)
    function = policy.rule if rule.name == OWN else rule.waiting_prices
    how = _RULES.get(rule.name) or f"Prices the choice to wait by {_named(function)}."
    return f"{opening}{how} Its forecast comes from {source}."


def settings_words(demand: pd.Series, on_hand: float, terms: Terms) -> dict[str, str]:
    """Return what the back-test assumed, by name."""
    least, most = quantity(demand.min()), quantity(demand.max())
    monthly = least if least == most else f"{least} to {most}"
    words = {
        "Demand": f"{monthly} a month, {quantity(demand.sum())} in all",
        "Opening stock": quantity(on_hand),
        "Holding cost": f"{100 * terms.holding_rate:g}% of the price a year"
        if terms.holding_cost is None
        else f"{quantity(terms.holding_cost)} a unit a month",
    }
    for name, term in TERMS.items():
        value = getattr(terms, name)
        is_unset = value is None or value == getattr(Terms, name) == 0
        if not is_unset and name not in ("holding_rate", "holding_cost"):
            words[term.words().capitalize()] = _term_value(name, terms)
    return words


def _term_value(name: str, terms: Terms) -> str:
    value = getattr(terms, name)
    if name == "price_breaks":
        return ", ".join(
            f"{abs(100 * change):g}% off from {quantity(size)}" for size, change in value.items()
        )
    if name == "order_cost":
        return f"{quantity(value)} an order"
    if issubclass(TERMS[name], WholeMonths):
        return "1 month" if value == 1 else f"{value} months"
    return quantity(value)


def pricing_words(result: Backtest) -> dict[str, str]:
    """Return what the orders paid and, if it plays a part, the day on which they were placed."""
    words = {"Pricing": _PRICINGS[result.pricing]}
    if result.order_day is not None:
        words["Order day"] = str(result.order_day)
    return words
