"""What a back-test's page says of its policies, its demand and its terms."""

import inspect

import pandas as pd

from forwardbuy.buying.terms.terms import Terms
from forwardbuy.buying.writing.wording import quantity
from forwardbuy.forecast.autoregression import Autoregression
from forwardbuy.forecast.shrinkage import shrinkage_forecast
from forwardbuy.policy.definition import Policy
from forwardbuy.policy.named_rules import OWN
from forwardbuy.policy.names import BASELINE, BUILT_IN

FORESIGHT_WORDS = "Knows the coming prices. Nobody can follow it; it shows how much was at stake."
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
    is_told = summary and type(part).__module__ != "functools"
    return (
        "a function with no name"
        if name == "<lambda>"
        else f"{name} ({summary})"
        if is_told
        else name
    )


def policy_words(policy: Policy) -> str:
    """Explain a policy by its rule and its forecaster."""
    rule, model = policy.full_rule, policy.forecaster
    opening = "" if policy.name in BUILT_IN else "Your own policy. "
    if rule.name == BASELINE:
        return f"{opening}Buys only as needed, within your limits. Savings are measured against it."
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
    given = {name: value for name, value in vars(terms).items() if value is not None}
    words = {
        "Demand": f"{monthly} a month, {quantity(demand.sum())} in all",
        "Opening stock": quantity(on_hand),
        "Holding cost": f"{100 * terms.holding_rate:g}% of the price a year"
        if terms.holding_cost is None
        else f"{quantity(terms.holding_cost)} a unit a month",
    }
    for name, value in given.items():
        if not name.startswith("holding") and (value or getattr(Terms, name) is None):
            unit = f" month{'s' * (value != 1)}" if name in ("horizon", "lead_time") else ""
            words[name.replace("_", " ").capitalize()] = quantity(value) + unit
    return words
