"""Load a user's policy. Only the command line and the config may name one."""

import importlib
import sys
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType

from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.catalogue import PAPER_POLICIES, Policy, blamed_on, built_in, with_built_in


def _run_file(path: Path) -> ModuleType:
    module = ModuleType(f"_forwardbuy_policy_{path.stem}")
    module.__file__, sys.modules[module.__name__] = str(path), module
    # From the source, since cached bytecode misses an edit made within the same second.
    exec(compile(path.read_bytes(), path, "exec"), vars(module))
    return module


def load_policy(reference: str) -> Policy:
    """Return the policy of `FILE.py:NAME` or `package.module:NAME`, or a built-in one."""
    place, colon, name = reference.rpartition(":")
    if not colon:
        return built_in(reference)
    is_file = place.endswith(".py")
    if is_file and not Path(place).is_file():
        raise ForwardbuyError(f"The policy's file, {place}, is not in {Path.cwd()}. Give its path.")
    # Last, so that the policy finds its neighbours and none of them can shadow a library.
    sys.path.append(str(Path(place).resolve().parent if is_file else Path.cwd()))
    sys.dont_write_bytecode, before = True, sys.dont_write_bytecode
    try:
        with blamed_on(f"Loading the policy {reference}"):
            module = _run_file(Path(place)) if is_file else importlib.import_module(place)
    finally:
        sys.dont_write_bytecode = before
    policies = {key: value for key, value in vars(module).items() if isinstance(value, Policy)}
    if name not in policies:
        raise ForwardbuyError(
            f"{place} has no Policy in a variable called {name!r}. "
            + (f"It has {', '.join(policies)}." if policies else "docs/policies.md has an example.")
        )
    return policies[name]


def load_extra_policies(references: Iterable[str]) -> list[Policy]:
    """Return the policies that the config adds to the paper's, each with a name of its own."""
    policies = list(map(load_policy, references))
    with_built_in(*policies)
    names = [policy.name for policy in (*PAPER_POLICIES, *policies)]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise ForwardbuyError(f"extra_policies: {repeated[0]} would run twice. Leave it out.")
    return policies
