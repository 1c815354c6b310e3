"""Tie each rule to the code that it runs, and to no other. Nothing is imported to find it."""

import ast
import hashlib
from collections.abc import Callable, Iterable
from functools import cache, partial
from importlib.util import find_spec
from pathlib import Path

_SOURCE_ROOT = Path(__file__).parents[3]


@cache
def _modules_named(path: Path) -> list[str]:
    """Return the modules that a file imports, or names in a string as the policies' list does."""
    try:
        tree = ast.parse(path.read_bytes(), path.name)
    except (SyntaxError, ValueError):
        return []  # The job that runs the file says what is wrong.
    names = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
        elif isinstance(node, ast.Constant) and str(node.value).startswith("forwardbuy."):
            names.append(str(node.value))
    return names


def _in_library(name: str) -> list[Path]:
    path = _SOURCE_ROOT / f"{name.replace('.', '/')}.py"
    return [path] if name.startswith("forwardbuy.") and path.is_file() else []


def _in_folder(folder: Path, name: str) -> list[Path]:
    """Return a module's file, or all the files of its package."""
    top = folder / name.partition(".")[0]
    return [*filter(Path.is_file, [top.with_suffix(".py")]), *top.glob("**/*.py")]


def _fingerprint(files: Iterable[Path], locate: Callable[[str], list[Path]]) -> str:
    found: set[Path] = set()
    pending = set(files)
    while pending:
        found |= pending
        names = {name for path in pending for name in _modules_named(path)}
        pending = {path for name in names for path in locate(name)} - found
    parts = sorted(hashlib.sha256(path.read_bytes()).digest() for path in found)
    return hashlib.sha256(b"".join(parts)).hexdigest()[:16]


@cache
def code_fingerprint(script: Path) -> str:
    """Return a hash that changes when a script or a library module that it uses does."""
    return _fingerprint([script], _in_library)


@cache
def policy_fingerprint(reference: str) -> str:
    """Return a hash of a user's policy: its file or package, and the neighbours that it imports."""
    place, folder = reference.rpartition(":")[0], Path()
    top = place.partition(".")[0]
    if place.endswith(".py"):
        files, folder = list(filter(Path.is_file, [Path(place)])), Path(place).parent
    elif not top.isidentifier():
        files = []
    elif spec := find_spec(top):
        homes = spec.submodule_search_locations or [spec.origin or top]
        files = [path for home in homes for path in _in_folder(Path(home).parent, top)]
    else:
        files = _in_folder(folder, top)
    return _fingerprint(files, partial(_in_folder, folder))
