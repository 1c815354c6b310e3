"""The built-in policies."""

from forwardbuy.errors import ForwardbuyError
from forwardbuy.policy.definition import Policy
from forwardbuy.policy.names import FORESIGHT
from forwardbuy.policy.paper import golabi, no_forward, original, revised
from forwardbuy.policy.recommended import recommended

POLICIES = {policy.name: policy for policy in (no_forward, recommended, golabi, original, revised)}
# These head columns or rows beside the policies' own, in the studies' tables.
_RESERVED = f"{FORESIGHT} autoregression shrinkage group span series setting month bill".split()


def built_in(name: str) -> Policy:
    """Return a built-in policy."""
    if not isinstance(name, str) or name not in POLICIES:
        raise ForwardbuyError(
            f"There is no policy {name!r}; use one of {', '.join(POLICIES)}, or your own: a "
            "Policy in Python, or FILE.py:NAME on the command line and in the config."
        )
    return POLICIES[name]


def as_policy(policy: Policy | str) -> Policy:
    """Return a policy, or the built-in one of that name."""
    return policy if isinstance(policy, Policy) else built_in(policy)


def with_built_in(*others: Policy) -> list[Policy]:
    """Return the built-in policies and then `others`, no two with one name."""
    policies = dict(POLICIES)
    for policy in others:
        if policy.name in _RESERVED or policies.setdefault(policy.name, policy) is not policy:
            raise ForwardbuyError(f"The name {policy.name} is taken. Give your policy another.")
    return list(policies.values())
