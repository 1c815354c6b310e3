"""The paper's four policies."""

from dataclasses import replace

from forwardbuy.forecast.autoregression import Autoregression
from forwardbuy.forecast.recent import RecentPrices
from forwardbuy.forecast.shrinkage import shrinkage_forecast
from forwardbuy.policy.definition import PAPER_MODEL, Policy
from forwardbuy.policy.golabi import golabi_rule

# Its forecast only explains a plan, so it takes the one that is quick to import.
no_forward = Policy("no_forward", shrinkage_forecast, "no_forward")
golabi = Policy("golabi", rule="golabi")
original = Policy("original", rule="original")
revised = Policy("revised", rule="revised")

PAPER_POLICIES = (no_forward, golabi, original, revised)


def as_configured(
    policy: Policy, model: Autoregression, golabi_nesting: str, golabi_window: int | None = None
) -> Policy:
    """Return a policy with the config's reading of the paper's forecaster and of Golabi's rule."""
    is_golabi = policy.full_rule is golabi.full_rule
    if policy.forecaster is PAPER_MODEL:
        if is_golabi and golabi_window is not None:
            policy = replace(policy, forecaster=RecentPrices(golabi_window))
        else:
            policy = replace(policy, forecaster=model)
    if is_golabi:
        policy = replace(policy, rule=golabi_rule(golabi_nesting))
    return policy
