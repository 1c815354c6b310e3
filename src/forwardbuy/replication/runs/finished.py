"""A finished run and its studies as the manifests describe them, and the other files beside them.

Opening a run loads no code of the run's. The Snakefile imports this module, so it must load no
pandas until a run is opened.
"""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.integrity import sha256_of
from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.config.excerpt import excerpt
from forwardbuy.replication.config.settings import RECORDED_KEYS, Settings, resolve_config
from forwardbuy.replication.workflow.layout import (
    MANIFEST,
    OUTPUT_FOLDERS,
    SOURCES_FILE,
    STUDIES_MANIFEST,
    STUDY_INPUT_FILES,
    SWEEP_PLACES,
)

CONFIG_FILE = "config/config.yaml"
TABLE_ENDINGS = (".csv", ".parquet")
PROVENANCE_TABLES = (SOURCES_FILE, *STUDY_INPUT_FILES)  # They say how the data were obtained.
STUDIES_FOLDERS = ("results/studies/", "figures/studies/")

_STUDIES_PLACES = (*STUDIES_FOLDERS, "figures/report/studies/", "paper/studies.pdf")
_NO_RESULTS = ("results/README.md", "figures/README.md")


class NewerFormatError(ForwardbuyError):
    """A later version of forwardbuy wrote the manifest."""


def is_output_path(path: str) -> bool:
    """Say whether a path stays among a run's results, figures and reports."""
    is_plain = path.isprintable() and "\\" not in path and ".." not in path.split("/")
    return is_plain and path.startswith(OUTPUT_FOLDERS)


def default_config() -> Any:
    """Return the installed workflow's config, as its file has it."""
    return yaml.safe_load((WORKFLOW_ROOT / CONFIG_FILE).read_bytes())


def recorded_config(config: Settings) -> Any:
    """Return the keys that a manifest records. Those that a run's release lacked have defaults."""
    return excerpt(config.model_dump(mode="json"), RECORDED_KEYS)


class FinishedRun:
    """The `config`, `inputs` and `jobs` of the run in `folder`, and its `outputs`' hashes."""

    def __init__(self, folder: Path, manifest_path: str = MANIFEST) -> None:
        from forwardbuy.files.csv_tables import unguarded_row
        from forwardbuy.replication.tables.catalogue import latest_format

        self.folder, path = folder, folder / manifest_path
        if folder.is_file():
            raise ForwardbuyError(f"{folder} is a file. Unzip a deposit, and give its folder.")
        if not path.is_file():
            raise ForwardbuyError(
                f"{path} is missing, so there is no finished run here. Give the folder that holds "
                "results/, or run the workflow to its end."
            )
        # The manifest leaves out the keys that say only how a machine did the work.
        defaults = default_config()
        try:
            manifest = json.loads(path.read_bytes())
            self.format = int(manifest.get("format", 1))  # The first manifests have no such key.
            if self.format > (latest := latest_format()):
                raise NewerFormatError(
                    f"{path} has format {self.format}, and this forwardbuy reads up to {latest}. "
                    "Upgrade forwardbuy, or use the code that came with the run."
                )
            self.manifest_config = manifest["config"]
            self.config = resolve_config(defaults | manifest["config"])
            self.outputs: dict[str, str] = dict(manifest["outputs"])
            # These are the rows of the table of sources, as it was saved.
            self.inputs = list(map(unguarded_row, manifest["inputs"]))
            self.jobs = list(manifest.get("jobs", []))
            self.versions: dict[str, str] = dict(manifest.get("versions", {}))
            self.code: dict[str, str] = dict(manifest.get("code", {}))
            if not self.outputs or not all(map(is_output_path, self.outputs)):
                raise ValueError("its outputs are not a run's files")
        except NewerFormatError:
            raise
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise ForwardbuyError(
                f"{path} is damaged ({printable(str(error), 300)}). Get another copy of it, or "
                "run the workflow again in a new folder."
            ) from None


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


def _files_in(folder: Path) -> set[str]:
    patterns = "results/**/[!.]*", "figures/**/[!.]*", "paper/*.pdf"
    files = (path for pattern in patterns for path in folder.glob(pattern) if path.is_file())
    return {path.relative_to(folder).as_posix() for path in files}


def other_files(folder: Path, current: Iterable[str]) -> list[str]:
    """Return the results, figures and reports that are neither `current` nor a sweep's."""
    others = _files_in(folder) - {*current, *_NO_RESULTS}
    return sorted(path for path in others if not path.startswith(SWEEP_PLACES))


def has_sweep(folder: Path) -> bool:
    """Say whether a sweep's files lie beside the run. They are no part of it."""
    return any(path.startswith(SWEEP_PLACES) for path in _files_in(folder))


def studies_files(run: FinishedRun) -> list[str]:
    """Return the files that lie where the studies write, whether or not a manifest lists them."""
    return [path for path in other_files(run.folder, ()) if path.startswith(_STUDIES_PLACES)]


def open_studies(run: FinishedRun) -> FinishedRun | None:
    """Return what the studies' manifest describes, or None if there is no such manifest."""
    if not (run.folder / STUDIES_MANIFEST).is_file():
        return None
    return FinishedRun(run.folder, STUDIES_MANIFEST)


def why_stale(studies: FinishedRun, run: FinishedRun) -> str | None:
    """Say why the studies are not this run's, or return None if they are."""
    if studies.manifest_config != run.manifest_config:
        return "they were made with another config"
    if any(run.outputs.get(path, sha256) != sha256 for path, sha256 in studies.outputs.items()):
        return "they were made from earlier versions of this run's tables"
    return None
