"""The paper's four policies."""

from dataclasses import replace

import numpy as np

from forwardbuy.forecast.autoregression import Autoregression
from forwardbuy.forecast.shrinkage import shrinkage_forecast
from forwardbuy.policy.definition import PAPER_MODEL, Policy
from forwardbuy.policy.golabi import golabi_rule
from forwardbuy.policy.rules import Rule, expected_prices

_NEVER = Rule("no_forward", lambda _, forecast, __: np.zeros_like(forecast.mean), None)

# Its forecast only explains a plan, so it takes the one that is quick to import.
no_forward = Policy("no_forward", shrinkage_forecast, _NEVER)
golabi = Policy("golabi", rule=golabi_rule("backward"))
# The paper's k of 1 and 5, at its demand of 100 and WTI's price of about 46, are these risks.
original = Policy("original", rule=Rule("original", expected_prices, 0.46, earmarks=True))
revised = Policy("revised", rule=Rule("revised", expected_prices, 2.3))

PAPER_POLICIES = (no_forward, golabi, original, revised)


def as_configured(policy: Policy, model: Autoregression, golabi_nesting: str) -> Policy:
    """Return a policy with the config's reading of the paper's forecaster and of Golabi's rule."""
    if policy.forecaster is PAPER_MODEL:
        policy = replace(policy, forecaster=model)
    if policy.full_rule is golabi.full_rule:
        policy = replace(policy, rule=golabi_rule(golabi_nesting))
    return policy
