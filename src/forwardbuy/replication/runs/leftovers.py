"""Tell a run's files from those that another config, or the user, left beside them."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from forwardbuy.files.integrity import sha256_of
from forwardbuy.replication.workflow.layout import MANIFEST, STUDIES_MANIFEST

_NO_RESULTS = ("results/README.md", "figures/README.md")


def current_files(folder: Path, config: Mapping[str, Any]) -> set[str]:
    """Return the manifests that have this config and whose files are unchanged, and those files."""
    current = set()
    for name in (MANIFEST, STUDIES_MANIFEST):
        try:
            manifest = json.loads((folder / name).read_bytes())
            hashes = dict(manifest["outputs"])
        except (OSError, ValueError, KeyError, TypeError):
            continue
        if manifest.get("config") == config and all(
            sha256_of(folder / path) == sha256 for path, sha256 in hashes.items()
        ):
            current |= {name, *hashes}
    return current


def other_files(folder: Path, current: Iterable[str]) -> list[str]:
    """Return the files among a run's results, figures and reports that are not `current`."""
    patterns = "results/**/[!.]*", "figures/**/[!.]*", "paper/*.pdf"
    files = (path for pattern in patterns for path in folder.glob(pattern) if path.is_file())
    return sorted(
        {path.relative_to(folder).as_posix() for path in files} - {*current, *_NO_RESULTS}
    )
