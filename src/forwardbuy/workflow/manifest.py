"""What went into a run and what came out, with nothing that depends on its time or place."""

import hashlib
import json
import platform
from collections.abc import Iterable, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

from forwardbuy.atomic import write_atomically
from forwardbuy.workflow.targets import read_sources

_PACKAGES = (
    "forwardbuy",
    "snakemake",
    "numpy",
    "scipy",
    "pandas",
    "cvxopt",
    "statsmodels",
    "pingouin",
    "matplotlib",
    "typst",
    "python-calamine",
)


def _sha256(path: str) -> str:
    with Path(path).open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def write_manifest(
    sources: str, outputs: Iterable[str], settings: Mapping[str, Any], path: str
) -> None:
    """Write the manifest as JSON."""
    first, count = settings["seed"], settings["repeats"]["seeds"]
    manifest = {
        "inputs": read_sources(sources),
        "config": settings,
        "seeds": {"demands": first, "audit": first, "repeats": [first, first + count - 1]},
        "versions": {"python": platform.python_version()}
        | {name: version(name) for name in _PACKAGES},
        "outputs": {output: _sha256(output) for output in sorted(outputs)},
    }
    write_atomically(path, (json.dumps(manifest, indent=2) + "\n").encode())
