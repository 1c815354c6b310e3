"""Get each series: from files saved by hand, else by download, else from the snapshot."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import requests

from forwardbuy.atomic import write_atomically
from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.months import price_table
from forwardbuy.prices.reader import read_series


def _fetch(name: str, source: Mapping[str, Any], options: Mapping[str, Any]) -> tuple[Any, ...]:
    routes, store = source["routes"], Path(options["store"])
    for folder in map(Path, filter(None, [options["raw_files"], store])):
        for path in filter(Path.is_file, sorted(folder.glob("[!.]*"))):
            for route in routes:
                if (prices := read_series(path.read_bytes(), route["series"])) is not None:
                    return prices, "file", ""
    why = "The run is offline"
    for route in [] if options["offline"] else routes:
        why = "No download succeeded"
        try:
            content = requests.get(route["url"], timeout=20).content
        except requests.RequestException:
            continue
        if (prices := read_series(content, route["series"])) is not None:
            write_atomically(store / name, content)
            return prices, "download", ""
    if source["snapshot"]:
        path = Path(options["snapshots"]) / source["snapshot"]
        notice = f"{why}, so the embedded snapshot is used."
        return read_series(path.read_bytes(), path.stem), "snapshot", notice
    notice = f"{why}. Save {routes[-1]['url']} in {store}/, and run again."
    if options["require_all_series"]:
        raise ForwardbuyError(f"No prices for {name}. {notice}")
    return pd.Series(dtype=float), "missing", notice


def fetch_all(
    sources: Mapping[str, Mapping[str, Any]], options: Mapping[str, Any]
) -> tuple[dict[str, pd.DataFrame], pd.DataFrame, bool]:
    """Return each series' table, the table of sources, and whether nothing is left to try again."""
    found = {name: _fetch(name, source, options) for name, source in sources.items()}
    rows = [(name, *result[1:]) for name, result in found.items()]
    table = pd.DataFrame(rows, columns=["series", "origin", "notice"])
    unsettled = ["missing"] if options["offline"] else ["missing", "snapshot"]
    settled = not table["origin"].isin(unsettled).any()
    return {name: price_table(result[0]) for name, result in found.items()}, table, settled
