"""The further files that the studies use if they can get them."""

import logging
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.files.cells import Column
from forwardbuy.prices.files.reader import file_content, find_columns
from forwardbuy.replication.fetching import store
from forwardbuy.replication.fetching.client import Client
from forwardbuy.replication.fetching.faults import any_failure_as_refusal
from forwardbuy.replication.fetching.options import FetchOptions
from forwardbuy.replication.fetching.sources import saved_files

Extract = TypeVar("Extract")

_log = logging.getLogger(__name__)


def fetch_extra(
    name: str, url: str, extract: Callable[[list[Column]], Extract], options: FetchOptions
) -> tuple[Extract | None, str]:
    """Return what `extract` makes of the first file that it accepts, and where that came from.

    Saved files come first, then the workflow's downloads, then `url`. If none does, it says why.
    """
    folder = Path(options.store) / name
    kept = [(place.name, store.latest(place)) for place in sorted(folder.parent.glob("*/"))]
    paths = [path for files in saved_files(options) for path in files]
    paths += [folder.parent / place / found[0]["file"] for place, found in kept if found]
    for path in paths:
        try:
            return extract(find_columns(file_content(path))), path.name
        except ForwardbuyError:
            continue
    why = "the run is offline"
    if not options.offline:
        try:
            with any_failure_as_refusal():
                content = Client(options.download).get(url)
                extracted = extract(find_columns(content))
        except ForwardbuyError as error:
            why = f"the download failed ({error})"
        else:
            if notice := store.keep(folder, content, route=url, series=name, fingerprint=""):
                _log.warning(notice)
            return extracted, url
    return (
        None,
        f"No saved file has it, and {why}. Save {url} in {options.store}/, and run again.",
    )
