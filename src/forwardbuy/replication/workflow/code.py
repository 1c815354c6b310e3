"""Tie each rule to the code that it runs, and to no other. Nothing is imported to find it."""

import ast
import hashlib
import platform
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache, partial
from importlib.metadata import PackageNotFoundError, version
from importlib.util import find_spec
from pathlib import Path

from forwardbuy import __version__

_SOURCE_ROOT = Path(__file__).parents[3]
_PACKAGES = (
    "snakemake numpy scipy pandas pyarrow cvxopt statsmodels pingouin matplotlib pillow typst "
    "python-calamine"
)


@cache
def versions() -> dict[str, str]:
    """Return the versions of Python and of the installed packages that can change a result."""
    installed = {"python": platform.python_version(), "forwardbuy": __version__}
    for name in _PACKAGES.split():
        # Under conda, Snakemake and the jobs' libraries are in different environments.
        with suppress(PackageNotFoundError):
            installed[name] = version(name)
    return installed


def _imports(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and node.module:
        yield node.module
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.expr):
                yield from _imports(child)


@cache
def _modules_named(path: Path) -> list[str]:
    """Return the modules that a file imports when it runs."""
    try:
        return list(_imports(ast.parse(path.read_bytes(), path.name)))
    except (SyntaxError, ValueError):
        return []  # The job that runs the file says what is wrong.


def _in_library(name: str) -> list[Path]:
    path = _SOURCE_ROOT / f"{name.replace('.', '/')}.py"
    return [path] if name.startswith("forwardbuy.") and path.is_file() else []


def _in_folder(folder: Path, name: str) -> list[Path]:
    """Return a module's file, or all the files of its package."""
    top = folder / name.partition(".")[0]
    return [*filter(Path.is_file, [top.with_suffix(".py")]), *top.glob("**/*.py")]


def _fingerprint(files: Iterable[Path], locate: Callable[[str], list[Path]]) -> str:
    reached: set[Path] = set()
    pending = set(files)
    while pending:
        reached |= pending
        names = {name for path in pending for name in _modules_named(path)}
        pending = {path for name in names for path in locate(name)} - reached
    parts = sorted(hashlib.sha256(path.read_bytes()).digest() for path in reached)
    return hashlib.sha256(b"".join(parts)).hexdigest()[:16]


@cache
def code_fingerprint(script: Path) -> str:
    """Return a hash that changes with a script, a library module that it uses, or a version."""
    code = " ".join([_fingerprint([script], _in_library), *versions().values()])
    return hashlib.sha256(code.encode()).hexdigest()[:16]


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
