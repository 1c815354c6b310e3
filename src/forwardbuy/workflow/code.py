"""Tie each rule to the library modules that its script uses, and to no others.

Snakemake watches a rule's script but not what the script imports.
"""

import ast
import hashlib
from functools import cache
from pathlib import Path

_SOURCE_ROOT = Path(__file__).parents[2]


@cache
def _imports(path: Path) -> frozenset[Path]:
    """Return the library's modules that one file imports."""
    names = []
    for node in ast.walk(ast.parse(path.read_bytes(), path.name)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    ours = (name.replace(".", "/") for name in names if name.startswith("forwardbuy."))
    return frozenset(filter(Path.is_file, (_SOURCE_ROOT / f"{name}.py" for name in ours)))


def modules_used(script: Path) -> set[Path]:
    """Return the library's modules that a script imports, directly or not."""
    found: set[Path] = set()
    pending = set(_imports(script))
    while pending:
        found |= pending
        pending = set().union(*map(_imports, pending)) - found
    return found


def code_fingerprint(script: Path) -> str:
    """Return a hash that changes when the script or a module that it uses does."""
    digest = hashlib.sha256()
    for path in [script, *sorted(modules_used(script))]:
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
