"""One job as its script sees it: named files, wildcards, and its part of the config."""

import runpy
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.config.settings import RESERVED_NAMES, Commodity, Settings
from forwardbuy.replication.tables.keyed import in_key_order, read_result
from forwardbuy.replication.workflow.records import PACKAGED, Files
from forwardbuy.replication.workflow.steps import script_of
from forwardbuy.tables import write_table

Tables = Mapping[str, pd.DataFrame]


def _commodity_of(path: str) -> str:
    folder = Path(path).parts[1]
    return Path(path).stem if folder in RESERVED_NAMES else folder


@dataclass(frozen=True)
class Job:
    """Paths are relative to `folder`, unless `moved` gives another folder for them."""

    rule: str
    wildcards: dict[str, str]
    inputs: Files
    outputs: Files
    config: Settings
    params: dict[str, Any] = field(default_factory=dict)
    folder: Path = Path()
    moved: dict[str, Path] = field(default_factory=dict)

    @property
    def commodity(self) -> Commodity:
        """The config of the commodity that the job is about."""
        return self.config.commodities[self.wildcards["commodity"]]

    def locate(self, path: str) -> Path:
        """Return where a file really is."""
        if path.startswith(PACKAGED):
            return WORKFLOW_ROOT / path.removeprefix(PACKAGED)
        return self.moved.get(path, self.folder) / path

    def files(self, name: str) -> list[Path]:
        """Return the files of a named input or output."""
        return [self.locate(path) for path in (self.inputs | self.outputs)[name]]

    def read_all(self, name: str) -> dict[str, pd.DataFrame]:
        """Return the tables of a named input, by path."""
        return {p: read_result(p, self.moved.get(p, self.folder)) for p in self.inputs[name]}

    def read(self, name: str) -> pd.DataFrame:
        """Return a named input as one table."""
        return pd.concat(self.read_all(name).values(), ignore_index=True)

    def read_optional(self, name: str) -> pd.DataFrame | None:
        """Return a named input, or None if this run has none."""
        return self.read(name) if self.inputs.get(name) else None

    def by_commodity(self, name: str) -> dict[str, pd.DataFrame]:
        """Return a named input that has a table for each commodity."""
        return {_commodity_of(path): table for path, table in self.read_all(name).items()}

    def by_label(self, name: str) -> dict[str, pd.DataFrame]:
        """Return the same under the commodities' labels."""
        known = self.config.commodities
        return {known[key].label: table for key, table in self.by_commodity(name).items()}

    def derive(self) -> dict[str, pd.DataFrame]:
        """Run the script, and return its tables by path. It writes any other output itself."""
        found = runpy.run_path(str(script_of(self.rule)))["run"](self) or {}
        # A script names a table by its output, or by its path where an output has several.
        paths = {name: self.outputs.get(name, [name])[0] for name in found}
        return {path: in_key_order(found[name], path) for name, path in paths.items()}

    def write(self) -> None:
        """Run the script, and write its tables."""
        for path, table in self.derive().items():
            write_table(table, self.locate(path))
