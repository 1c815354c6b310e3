"""A finished run, as its manifest describes it. Opening one loads no code that it names."""

import json
from pathlib import Path

import pandas as pd
import yaml

from forwardbuy.errors import ForwardbuyError
from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.config.resolving import resolve_config
from forwardbuy.replication.tables.catalogue import read_result
from forwardbuy.replication.workflow.layout import MANIFEST


class FinishedRun:
    """The `config`, `inputs` and `jobs` of the run in `folder`, and its `outputs`' hashes."""

    def __init__(self, folder: Path) -> None:
        self.folder, path = folder, folder / MANIFEST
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
            self.manifest_config = manifest["config"]
            self.config = resolve_config(defaults | manifest["config"])
            self.outputs: dict[str, str] = dict(manifest["outputs"])
            self.inputs: list[dict[str, str]] = list(manifest["inputs"])
            self.jobs = list(manifest.get("jobs", []))
        except (ValueError, KeyError, TypeError) as error:
            raise ForwardbuyError(
                f"{path} is damaged ({error}). Delete it, and run the workflow again."
            ) from None

    def read(self, path: str) -> pd.DataFrame:
        """Return a table such as results/wti/prices.csv."""
        return read_result(path, self.folder)
