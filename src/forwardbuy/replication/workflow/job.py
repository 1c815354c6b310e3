"""One job as its script sees it: named files, wildcards, and its part of the config."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.keyed import read_declared
from forwardbuy.replication.workflow.layout import PACKAGED, Files

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Commodity, Settings

Tables = Mapping[str, pd.DataFrame]


@dataclass(frozen=True)
class Job:
    """Paths are relative to `folder`, unless `moved` gives another folder for them.

    `declared` says which table each named input holds.
    """

    rule: str
    wildcards: dict[str, str]
    inputs: Files
    outputs: Files
    config: Settings
    folder: Path = Path()
    declared: Mapping[str, Table] = field(default_factory=dict)
    moved: Mapping[str, Path] = field(default_factory=dict)
    is_audit: bool = False

    @property
    def commodity(self) -> Commodity:
        """The config of the commodity that the job is about."""
        name = self.wildcards["commodity"]
        if name not in self.config.commodities:
            raise ForwardbuyError(f"--config has no commodity {name}. Add it, or name another.")
        return self.config.commodities[name]

    def locate(self, path: str) -> Path:
        """Return where a file really is."""
        if path.startswith(PACKAGED):
            return WORKFLOW_ROOT / path.removeprefix(PACKAGED)
        return self.moved.get(path, self.folder) / path

    def files(self, name: str) -> list[Path]:
        """Return the files of a named input or output."""
        return [self.locate(path) for path in (self.inputs | self.outputs)[name]]

    def _read_each(self, name: str) -> dict[str, pd.DataFrame]:
        declared = self.declared[name]
        return {path: read_declared(self.locate(path), declared) for path in self.inputs[name]}

    def read(self, name: str) -> pd.DataFrame:
        """Return a named input as one table."""
        if not self.inputs[name]:
            raise ForwardbuyError(f"The input {name} has no file. Give it one.")
        return pd.concat(self._read_each(name).values(), ignore_index=True)

    def read_optional(self, name: str) -> pd.DataFrame | None:
        """Return a named input, or None if this run has none."""
        return self.read(name) if self.inputs.get(name) else None

    def by_commodity(self, name: str) -> dict[str, pd.DataFrame]:
        """Return a named input that has a table for each commodity."""
        # The commodity's name is the first part of the path that the declaration leaves open.
        start, tables = "results/" + self.declared[name].path.partition("<")[0], {}
        for path, table in self._read_each(name).items():
            if not (match := re.search(rf"{start}(\w+)", path)):
                raise ForwardbuyError(f"{path} names no commodity. Give a file under {start}.")
            tables[match[1]] = table
        return tables

    def by_label(self, name: str) -> dict[str, pd.DataFrame]:
        """Return the same under the commodities' labels."""
        known = self.config.commodities
        return {known[key].label: table for key, table in self.by_commodity(name).items()}
