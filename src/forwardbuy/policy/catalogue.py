"""The built-in policies. Nothing numerical is imported until one is asked for."""

from importlib import import_module
from typing import TYPE_CHECKING

from forwardbuy.errors import ForwardbuyError

if TYPE_CHECKING:
    from forwardbuy.policy.definition import Policy

# Each policy's name, and the module that defines it under that name.
BUILT_IN = {
    "no_forward": "forwardbuy.policy.paper",
    "recommended": "forwardbuy.policy.recommended",
    "golabi": "forwardbuy.policy.paper",
    "original": "forwardbuy.policy.paper",
    "revised": "forwardbuy.policy.paper",
}
DEFAULT_POLICY = "recommended"
BASELINE, FORESIGHT = "no_forward", "perfect_foresight"
# These head columns or rows beside the policies' own, in the studies' tables.
_RESERVED = f"{FORESIGHT} autoregression shrinkage group span series setting month bill".split()


def built_in(name: str) -> "Policy":
    """Return a built-in policy."""
    if not isinstance(name, str) or name not in BUILT_IN:
        raise ForwardbuyError(
            f"There is no policy {name!r}; use one of {', '.join(BUILT_IN)}, or your own: a "
            "Policy in Python, or FILE.py:NAME on the command line and in the config."
        )
    policy: Policy = getattr(import_module(BUILT_IN[name]), name)
    return policy


def with_built_in(*others: "Policy") -> list["Policy"]:
    """Return the built-in policies and then `others`, no two with one name."""
    policies = {name: built_in(name) for name in BUILT_IN}
    for policy in others:
        if policy.name in _RESERVED or policies.setdefault(policy.name, policy) is not policy:
            raise ForwardbuyError(f"The name {policy.name} is taken. Give your policy another.")
    return list(policies.values())
