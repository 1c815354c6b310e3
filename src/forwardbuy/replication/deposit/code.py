"""The workflow's files for a deposit: those that ran, and those that install and describe them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.workflow.code import library_files, workflow_hashes
from forwardbuy.replication.workflow.layout import STUDIES_MANIFEST

_SUPPORTING = (
    "CITATION.cff",
    "LICENSE",
    "Makefile",
    "pyproject.toml",
    "config/README.md",
    "data/snapshot/README.md",
    "envs/check_platform.py",
    "figures/README.md",
    "profiles/default/config.yaml",
    "results/README.md",
    "tests/expected_headlines.csv",
    "tests/expected_headlines_snapshot.csv",
)


def code_files(folder: Path, manifests: Mapping[str, Mapping[str, Any]]) -> dict[str, bytes]:
    """Return the code in the run's folder, or else the installed one, if it is what ran."""
    has_code = (folder / "Snakefile").is_file() and (folder / "src" / "forwardbuy").is_dir()
    root = folder if has_code else WORKFLOW_ROOT
    hashes = workflow_hashes(root)
    for name, manifest in manifests.items():
        rerun = "the workflow's target `studies`" if name == STUDIES_MANIFEST else "the workflow"
        if not isinstance(ran := manifest.get("code"), dict):
            raise ForwardbuyError(
                f"{folder / name} does not record the code that ran, as it is from an older "
                f"version. Run {rerun} again with this one."
            )
        if changed := sorted(path for path in hashes | ran if hashes.get(path) != ran.get(path)):
            others = f" and {len(changed) - 1} more" if changed[1:] else ""
            raise ForwardbuyError(
                f"The code in {root.resolve()} is not the code behind {name}: see "
                f"{printable(changed[0], 200)}{others}. Restore that code, or run {rerun} again."
            )
    paths = {name: root / name for name in [*hashes, *library_files(root)]}
    # The codebooks link to the manual.
    for pattern in ("docs/*.md", "docs/figures/*.png"):
        for page in WORKFLOW_ROOT.glob(pattern):
            paths[page.relative_to(WORKFLOW_ROOT).as_posix()] = page
    for name in _SUPPORTING:
        paths[name] = (root if (root / name).is_file() else WORKFLOW_ROOT) / name
    return {name: path.read_bytes() for name, path in paths.items()}
