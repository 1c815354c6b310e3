"""Tie each rule to the code that it runs, and to no other. Nothing is imported to find it."""

import ast
import hashlib
import json
import platform
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache, partial
from importlib.metadata import PackageNotFoundError, version
from importlib.util import find_spec
from pathlib import Path

from forwardbuy import __version__
from forwardbuy.files.integrity import sha256_of

_SOURCE_ROOT = Path(__file__).parents[3]
_PACKAGES = (
    "snakemake numpy scipy pandas pyarrow cvxopt statsmodels pingouin matplotlib pillow typst "
    "python-calamine"
)
# Not config/config.yaml, since a manifest holds the resolved config.
_WORKFLOW_FILES = (
    "Snakefile",
    "workflow/rules/**/[!.]*.smk",
    "workflow/report/[!.]*.rst",
    "paper/source/[!.]*.typ",
    "config/claims.csv",
    "data/snapshot/**/[!.]*.csv",
    "envs/[!.]*.lock",
    "envs/environment.yaml",
    "envs/jobs.yaml",
)
_LIBRARY_SUFFIXES = ("py", "typed", "html", "css", "jinja")
_NEVER_IN_A_JOB = ("src/forwardbuy/cli/", "src/forwardbuy/replication/deposit/")
_BLOCKS = ("body", "orelse", "finalbody", "handlers", "cases")  # where a statement holds others


@cache
def versions() -> dict[str, str]:
    """Return the versions of Python and of the installed packages that can change a result."""
    installed = {"python": platform.python_version(), "forwardbuy": __version__}
    for name in _PACKAGES.split():
        # Under conda, Snakemake and the jobs' libraries are in different environments.
        with suppress(PackageNotFoundError):
            installed[name] = version(name)
    return installed


def _imports(statements: Iterable[ast.AST]) -> Iterator[str]:
    for node in statements:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            dots, module = "." * node.level, [node.module] if node.module else []
            # A name that is taken from a package may be a module of it.
            yield from (dots + ".".join([*module, alias.name]) for alias in node.names)
        elif isinstance(node, ast.If) and getattr(node.test, "id", "") == "TYPE_CHECKING":
            yield from _imports(node.orelse)
        else:
            for block in _BLOCKS:
                if hasattr(node, block):
                    yield from _imports(getattr(node, block))


@cache
def _modules_named(path: Path) -> list[str]:
    """Return the modules that a file imports when it runs. A relative one keeps its dots."""
    try:
        return list(_imports(ast.parse(path.read_bytes(), path.name).body))
    except (SyntaxError, ValueError):
        return []  # The job that runs the file says what is wrong.


@cache
def _files_run(root: Path, parts: tuple[str, ...]) -> list[Path]:
    """Return the files of a dotted name under `root`: the module's, and each `__init__.py`."""
    if not parts:
        return []
    place = root.joinpath(*parts)
    files = filter(Path.is_file, [place / "__init__.py", place.with_suffix(".py")])
    return [*_files_run(root, parts[:-1]), *files]


def _in_library(importer: Path, name: str) -> list[Path]:
    """Return the library's files that an import runs."""
    parts = name.lstrip(".").split(".")
    level = len(name) - len(name.lstrip("."))
    if level and importer.is_relative_to(_SOURCE_ROOT):
        parts = [*importer.relative_to(_SOURCE_ROOT).parts[:-level], *parts]
    return _files_run(_SOURCE_ROOT, tuple(parts)) if parts[0] == "forwardbuy" else []


def _in_folder(folder: Path, name: str) -> list[Path]:
    """Return a module's file, or all the files of its package."""
    top = folder / name.partition(".")[0]
    return [*filter(Path.is_file, [top.with_suffix(".py")]), *top.glob("**/*.py")]


def _among_neighbours(folder: Path, importer: Path, name: str) -> list[Path]:
    """Return the files in a policy's folder that an import may run."""
    if not name.startswith("."):
        return _in_folder(folder, name)
    if folder not in (importer.parent, importer.resolve().parent) or name.startswith(".."):
        return []  # It stays within a package, all of whose files count already.
    return [*_in_folder(folder, "__init__"), *_in_folder(folder, name.removeprefix("."))]


def _reached(files: Iterable[Path], locate: Callable[[Path, str], list[Path]]) -> set[Path]:
    reached: set[Path] = set()
    pending = set(files)
    while pending:
        reached |= pending
        imports = [(path, name) for path in pending for name in _modules_named(path)]
        pending = {path for importer, name in imports for path in locate(importer, name)} - reached
    return reached


def _fingerprint(files: Iterable[Path]) -> str:
    parts = sorted(hashlib.sha256(path.read_bytes()).digest() for path in files)
    return hashlib.sha256(b"".join(parts)).hexdigest()[:16]


@cache
def code_fingerprint(script: Path) -> str:
    """Return a hash that changes with a script, a library module that it uses, or a version."""
    code = " ".join([_fingerprint(_reached([script], _in_library)), *versions().values()])
    return hashlib.sha256(code.encode()).hexdigest()[:16]


def policy_files(reference: str, folder: Path = Path()) -> dict[str, Path]:
    """Return a user's policy's file or package, and the neighbours that it imports.

    Each is under its path from where it is imported. `folder` is the run's working directory.
    """
    place = reference.rpartition(":")[0]
    top, home = place.partition(".")[0], folder
    if place.endswith(".py"):
        folder = home = (folder / place).parent
        files = list(filter(Path.is_file, [folder / Path(place).name]))
        if files and files[0].is_symlink():
            folder = files[0].resolve().parent  # Its neighbours are those of the real file.
    elif not top.isidentifier():
        files = []
    elif spec := find_spec(top):
        home = Path(next(iter(spec.submodule_search_locations or [spec.origin or top]))).parent
        files = _in_folder(home, top)
    else:
        files = _in_folder(folder, top)
    reached = _reached(files, partial(_among_neighbours, folder))
    named = {
        path.relative_to(home if path in files else folder).as_posix(): path for path in reached
    }
    return dict(sorted(named.items()))


def policy_hashes(reference: str, folder: Path = Path()) -> dict[str, str]:
    """Return the SHA-256 of each of those files."""
    return {name: sha256_of(path) for name, path in policy_files(reference, folder).items()}


@cache
def policy_fingerprint(reference: str) -> str:
    """Return one hash of them all."""
    return _fingerprint(policy_files(reference).values())


def library_files(root: Path) -> list[str]:
    """Return the files of the library in the workflow's folder `root`, by relative path."""
    return _matching(root, (f"src/forwardbuy/**/[!.]*.{suffix}" for suffix in _LIBRARY_SUFFIXES))


def _matching(root: Path, patterns: Iterable[str]) -> list[str]:
    paths = (path for pattern in patterns for path in root.glob(pattern) if path.is_file())
    return sorted(path.relative_to(root).as_posix() for path in paths)


def workflow_hashes(root: Path) -> dict[str, str]:
    """Return the SHA-256, by relative path, of the workflow's files that can bear on results."""
    names = _matching(root, _WORKFLOW_FILES)
    rules = "".join((root / name).read_text("utf-8") for name in names if name.endswith(".smk"))
    names += [f"scripts/{script}" for script in re.findall(r'"(\w+\.py)"', rules)]
    names += [name for name in library_files(root) if not name.startswith(_NEVER_IN_A_JOB)]
    return {name: sha256_of(root / name) for name in sorted(names)}


@cache
def workflow_fingerprint(root: Path) -> str:
    """Return one hash of them all."""
    return hashlib.sha256(json.dumps(workflow_hashes(root)).encode()).hexdigest()[:16]
