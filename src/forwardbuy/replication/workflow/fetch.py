"""What the Snakefile and the jobs need to know about fetching."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.fetching.options import FetchOptions
from forwardbuy.replication.workflow.layout import STORE

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Commodity, Settings

_SNAPSHOTS = WORKFLOW_ROOT / "data" / "snapshot"


def fetch_options(config: Settings, folder: Path) -> FetchOptions:
    """Return where the run in `folder` looks for files, and how it downloads them."""
    return FetchOptions(
        raw_files=list(filter(None, (config.raw_files or "").split(os.pathsep))),
        store=str(folder / STORE),
        snapshots=str(_SNAPSHOTS),
        download=config.download,
        offline=config.offline,
        require_all_series=config.require_all_series,
        refresh=config.refresh,
    )


def saved_file_stamps(config: Settings, folder: Path) -> list[tuple[str, int, int]]:
    """Return the name, size and time of each file that a fetch might use."""
    options = fetch_options(config, folder)
    paths = [
        path
        for place in [*options.raw_files, options.store]
        for path in sorted(Path(place).glob("[!.]*"))
    ]
    for source in [config.deflator, *config.commodities.values()]:
        if source.file:
            paths.append(Path(source.file))
        elif source.snapshot:
            paths.append(_SNAPSHOTS / source.snapshot)
    return [
        (path.name, path.stat().st_size, path.stat().st_mtime_ns)
        for path in paths
        if path.is_file()
    ]


def _snapshot_covers(commodity: Commodity) -> bool:
    if not commodity.snapshot or not (_SNAPSHOTS / commodity.snapshot).is_file():
        return False
    rows = (_SNAPSHOTS / commodity.snapshot).read_text(errors="replace").splitlines()[1:]
    months = {row[:7] for row in rows}
    return {commodity.windows.history_start, commodity.windows.evaluation[1]} <= months


def may_lack_prices(config: Settings) -> bool:
    """Say whether the run could go on without some commodity, which only a fetch can tell."""
    if config.require_all_series:
        return False
    return not all(each.file or _snapshot_covers(each) for each in config.commodities.values())
