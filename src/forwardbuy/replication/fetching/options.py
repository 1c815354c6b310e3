"""What to fetch, and where to look. The Snakefile imports this, so it must stay light."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from forwardbuy.files.integrity import sha256_of
from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.workflow.layout import PROVENANCE, STORE

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import (
        Commodity,
        Deflator,
        Download,
        Settings,
        Source,
        Windows,
    )

TRY_AGAIN = "To try the download again, add `--config refresh=true`."

_SNAPSHOTS = WORKFLOW_ROOT / "data" / "snapshot"
_LARGEST_HASHED = 2**28  # A folder of saved files may hold anything, and every run looks at it.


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
    accept_prices: bool = False


@dataclass(frozen=True)
class Wanted:
    """A series' source, and the first and last month that the study needs of it.

    A commodity's `windows` say which earlier months a run uses too, if the series has them.
    """

    source: Source
    span: tuple[str, str]
    is_deflator: bool = False
    windows: Windows | None = None


def wanted_series(deflator: Deflator, commodities: Mapping[str, Commodity]) -> dict[str, Wanted]:
    """Return the deflator, which must cover its base month and every commodity, and then those."""
    wanted = {
        name: Wanted(
            source,
            (source.windows.history_start, source.windows.evaluation[1]),
            windows=source.windows,
        )
        for name, source in commodities.items()
    }
    months = [deflator.base_month, *(month for source in wanted.values() for month in source.span)]
    return {"deflator": Wanted(deflator, (min(months), max(months)), is_deflator=True), **wanted}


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
        # A script's --config need not have this key.
        accept_prices=getattr(config, "accept_prices", False),
    )


def files_in(folder: str) -> list[Path]:
    """Return the files in a folder that may hold prices: not its README, nor a hidden one."""
    paths = sorted(Path(folder).glob("[!.]*"))
    return [path for path in paths if path.is_file() and path.name != "README.md"]


def _content_stamp(path: Path) -> str:
    """Return a file's hash, or only its size if it is too large to be a file of prices."""
    try:
        size = path.stat().st_size
        return sha256_of(path) if size <= _LARGEST_HASHED else f"{size} bytes"
    except OSError:
        return "unreadable"


def saved_file_stamps(config: Settings, folder: Path) -> list[tuple[str, str]]:
    """Return the name and hash of each file that a fetch might use."""
    options = fetch_options(config, folder)
    paths = [path for place in [*options.raw_files, options.store] for path in files_in(place)]
    for source in [config.deflator, *config.commodities.values()]:
        if source.file:
            paths.append(Path(source.file))
        elif source.snapshot:
            paths.append(_SNAPSHOTS / source.snapshot)
    return [(path.name, _content_stamp(path)) for path in paths if path.is_file()]


def kept_file_stamps(config: Settings, folder: Path) -> list[str]:
    """Return a hash of the record of each series' kept files, which changes when a run adds one."""
    names = ["deflator", *config.commodities]
    return [_content_stamp(folder / STORE / name / PROVENANCE) for name in names]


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
    sources = config.commodities.values()
    return not all(source.file or _snapshot_covers(source) for source in sources)
