"""The options of a fetch. The Snakefile builds them, so this module must not import pandas."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Download


@dataclass(frozen=True)
class FetchOptions:
    """Where files are looked for, and whether and how they are downloaded.

    `raw_files` are folders of files saved by hand, `store` is the folder that keeps downloads, and
    `snapshots` is the folder of the embedded copies. With `keeps_files` off, nothing is written to
    `store`. The rest are the config's keys.
    """

    raw_files: list[str]
    store: str
    snapshots: str
    download: Download
    offline: bool
    require_all_series: bool = False
    refresh: bool = False
    keeps_files: bool = True
