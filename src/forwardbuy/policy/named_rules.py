"""The built-in rules, by the names that a `Policy` and the tables of solutions give them."""

import numpy as np

from forwardbuy.errors import ForwardbuyError
from forwardbuy.policy.golabi import golabi_rule
from forwardbuy.policy.margins import cautious_prices
from forwardbuy.policy.rules import Rule, expected_prices

RULES = {
    rule.name: rule
    for rule in (
        Rule("no_forward", lambda _, forecast, __: np.zeros_like(forecast.mean), None),
        Rule("recommended", cautious_prices),
        golabi_rule("backward"),
        # The paper's k of 1 and 5, at its demand of 100 and WTI's price near 46, are these risks.
        Rule("original", expected_prices, 0.46, earmarks=True),
        Rule("revised", expected_prices, 2.3),
    )
}
PAPER_RULES = {name: RULES[name] for name in ("no_forward", "golabi", "original", "revised")}
OWN = "own"


def rule_named(name: str) -> Rule:
    """Return a built-in rule, or a stand-in for a user's `own` that weighs risk alike."""
    if name == OWN:
        return Rule(OWN, expected_prices)
    if name not in RULES:
        raise ForwardbuyError(f"There is no rule {name!r}; use one of {', '.join(RULES)} or {OWN}.")
    return RULES[name]
