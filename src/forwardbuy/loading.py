"""Load a user's policy. Only the command line and the config may name one."""

import importlib
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, wraps
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.catalogue import PAPER_POLICIES, Policy, blamed_on, built_in, with_built_in

_PACKAGE = "_forwardbuy_policies"  # What `from . import x` calls the folder of a policy's file.
_LIBRARY_FOLDERS = {"site-packages", "dist-packages"}


def _folders_holding(module: ModuleType) -> set[Path]:
    """Return where a top-level module or package was found."""
    attributes = getattr(module, "__dict__", {})
    places = attributes.get("__path__") or [attributes.get("__file__")]
    return {Path(place).parent.resolve() for place in places if place}


class _Neighbours:
    """The modules of one folder, which can be imported only while one of its policies runs.

    Python keeps one module for each name, so two folders' `helper.py` must take turns.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.modules: dict[str, ModuleType] = {}
        # Python puts the working directory or the script's folder first, before any neighbour.
        program_folders = {Path.cwd(), Path(sys.argv[0]).resolve().parent}
        self.libraries = [path for path in sys.path if Path(path).resolve() not in program_folders]
        # After the libraries, so that no neighbour can shadow one.
        others = [path for path in sys.path if path not in self.libraries]
        self.search_path = [*self.libraries, str(folder), *others]

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        """Offer the folder as a package, so that its `__init__.py` runs only if that is used."""
        if name != _PACKAGE:
            return None
        if (self.folder / "__init__.py").is_file():
            return spec_from_file_location(name, self.folder / "__init__.py")
        spec = ModuleSpec(name, None)
        spec.submodule_search_locations = [str(self.folder)]
        return spec

    @contextmanager
    def importable(self) -> Iterator[None]:
        """Let the block import the neighbours, and then put them away with their state."""
        outer_path, outer_modules = sys.path, sys.modules.copy()
        outer_bytecode = sys.dont_write_bytecode
        sys.path, sys.dont_write_bytecode = self.search_path, True
        sys.modules.update(self.modules)
        sys.meta_path.append(self)
        try:
            yield
        finally:
            self._adopt(sys.modules.keys() - outer_modules.keys() - self.modules.keys())
            for name in self.modules:
                sys.modules.pop(name, None)
                if name in outer_modules:
                    sys.modules[name] = outer_modules[name]
            sys.meta_path.remove(self)
            self.search_path = sys.path  # A policy may have added folders of its own.
            sys.path, sys.dont_write_bytecode = outer_path, outer_bytecode

    def _adopt(self, new_names: set[str]) -> None:
        """Keep those newly imported modules that belong to no library."""
        if not new_names:
            return
        folders = {
            Path(path).resolve()
            for path in sys.path
            if path not in self.libraries and _LIBRARY_FOLDERS.isdisjoint(Path(path).parts)
        }
        for name in sorted(new_names):  # A package comes before its modules.
            top, module = name.partition(".")[0], sys.modules[name]
            is_neighbour = name == top and _folders_holding(module) & folders
            if is_neighbour or top == _PACKAGE or top in self.modules:
                self.modules[name] = module

    def around(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """Return the function, able to import the neighbours whenever it is called."""

        @wraps(function, updated=())
        def among_neighbours(*arguments: Any) -> Any:
            with self.importable():
                return function(*arguments)

        return among_neighbours


_neighbours_in = cache(_Neighbours)


def _run_file(path: Path) -> ModuleType:
    name = f"{_PACKAGE}._policy_{path.stem.replace('.', '_')}"
    module = module_from_spec(ModuleSpec(name, None))
    module.__file__, sys.modules[name] = str(path.absolute()), module
    # From the source, since cached bytecode misses an edit made within the same second.
    exec(compile(path.read_bytes(), path, "exec"), vars(module))
    return module


def _among(neighbours: _Neighbours, policy: Policy) -> Policy:
    """Wrap the parts that the user wrote. Built-in ones are known by their identity."""
    wrapped: dict[str, Any] = {}
    for field, part in (("forecaster", policy.forecaster), ("rule", policy.rule)):
        if callable(part) and not str(getattr(part, "__module__", "")).startswith("forwardbuy."):
            wrapped[field] = neighbours.around(part)
    return replace(policy, **wrapped) if wrapped else policy


def load_policy(reference: str) -> Policy:
    """Return the policy of `FILE.py:NAME` or `package.module:NAME`, or a built-in one."""
    place, colon, name = reference.rpartition(":")
    if not colon:
        return built_in(reference)
    is_file = place.endswith(".py")
    if is_file and not Path(place).is_file():
        raise ForwardbuyError(f"The policy's file, {place}, is not in {Path.cwd()}. Give its path.")
    neighbours = _neighbours_in(Path(place).resolve().parent if is_file else Path.cwd())
    with blamed_on(f"Loading the policy {reference}"), neighbours.importable():
        module = _run_file(Path(place)) if is_file else importlib.import_module(place)
    policies = {key: value for key, value in vars(module).items() if isinstance(value, Policy)}
    if name not in policies:
        raise ForwardbuyError(
            f"{place} has no Policy in a variable called {name!r}. "
            + (f"It has {', '.join(policies)}." if policies else "docs/policies.md has an example.")
        )
    return _among(neighbours, policies[name])


def load_extra_policies(references: Iterable[str]) -> list[Policy]:
    """Return the policies that the config adds to the paper's, each with a name of its own."""
    policies = list(map(load_policy, references))
    with_built_in(*policies)
    names = [policy.name for policy in (*PAPER_POLICIES, *policies)]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise ForwardbuyError(f"extra_policies: {repeated[0]} would run twice. Leave it out.")
    return policies


def labels_of(references: Iterable[str]) -> dict[str, str]:
    """Return, by name, the label of each of these policies that has one."""
    return {policy.name: policy.label for policy in map(load_policy, references) if policy.label}
