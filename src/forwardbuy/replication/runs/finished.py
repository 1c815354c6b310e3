"""A finished run and its studies, as the manifests describe them. Opening one loads no code."""

import json
from pathlib import Path

import pandas as pd
import yaml

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.config.settings import resolve_config
from forwardbuy.replication.runs.leftovers import other_files
from forwardbuy.replication.runs.manifest import FORMAT
from forwardbuy.replication.tables.catalogue import read_result
from forwardbuy.replication.workflow.layout import MANIFEST, OUTPUT_FOLDERS, STUDIES_MANIFEST


class NewerFormatError(ForwardbuyError):
    """A later version of forwardbuy wrote the manifest."""


def is_output_path(path: str) -> bool:
    """Say whether a path stays among a run's results, figures and reports."""
    is_plain = path.isprintable() and "\\" not in path and ".." not in path.split("/")
    return is_plain and path.startswith(OUTPUT_FOLDERS)


class FinishedRun:
    """The `config`, `inputs` and `jobs` of the run in `folder`, and its `outputs`' hashes."""

    def __init__(self, folder: Path, manifest_path: str = MANIFEST) -> None:
        self.folder, path = folder, folder / manifest_path
        if folder.is_file():
            raise ForwardbuyError(f"{folder} is a file. Unzip a deposit, and give its folder.")
        if not path.is_file():
            raise ForwardbuyError(
                f"{path} is missing, so there is no finished run here. Give the folder that holds "
                "results/, or run the workflow to its end."
            )
        # The manifest leaves out the keys that say only how a machine did the work.
        defaults = yaml.safe_load((WORKFLOW_ROOT / "config" / "config.yaml").read_bytes())
        try:
            manifest = json.loads(path.read_bytes())
            self.format = int(manifest.get("format", 1))
            if self.format > FORMAT:
                raise NewerFormatError(
                    f"{path} has format {self.format}, and this forwardbuy reads up to {FORMAT}. "
                    "Upgrade forwardbuy, or use the code that came with the run."
                )
            self.manifest_config = manifest["config"]
            self.config = resolve_config(defaults | manifest["config"])
            self.outputs: dict[str, str] = dict(manifest["outputs"])
            self.inputs: list[dict[str, str]] = list(manifest["inputs"])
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

    def read(self, path: str) -> pd.DataFrame:
        """Return a table such as results/wti/prices.csv."""
        return read_result(path, self.folder)


_PLACES = ("results/studies/", "figures/studies/", "paper/studies.pdf")


def studies_files(run: FinishedRun) -> list[str]:
    """Return the files that lie where the studies write, whether or not a manifest lists them."""
    return [path for path in other_files(run.folder, ()) if path.startswith(_PLACES)]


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
