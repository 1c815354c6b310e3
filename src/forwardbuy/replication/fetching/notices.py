"""What a run says when it downloaded nothing, in few enough words for a terminal."""

from __future__ import annotations

from pathlib import Path
from textwrap import shorten
from typing import TYPE_CHECKING

from forwardbuy.replication.fetching.options import FetchOptions
from forwardbuy.replication.fetching.routes import public_address

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Source

_TRY_AGAIN = "To try the download again, add `--config refresh=true`."

_LONGEST_NOTICE = 349
_LEAST_ROOM_FOR_CAUSES = 40

# A route's name, and why it failed.
Failures = list[tuple[str, str]]


def kept_notice(failures: Failures, options: FetchOptions) -> str:
    """Say that a refresh left the kept copy in use."""
    return _with_cause(", so the copy kept from before is used.", failures, options)


def snapshot_notice(source: Source, failures: Failures, options: FetchOptions) -> str:
    """Say that the snapshot serves, and what it holds if that is another provider's series."""
    sentences = [", so the embedded snapshot is used.", source.snapshot_note]
    sentences += [_absent_folder(options), _TRY_AGAIN if failures else ""]
    return _with_cause(" ".join(filter(None, sentences)), failures, options)


def missing_notice(source: Source, failures: Failures, options: FetchOptions) -> str:
    """Say that a series has no prices, and how to get them."""
    by_hand = [public_address(route) for route in source.routes if not route.api]
    workbooks = [address for address in by_hand if ".xls" in address]  # Easiest in a browser.
    address = next(iter(workbooks + by_hand), "the provider's file")
    sentences = [".", _absent_folder(options), _remedy(address, failures, options)]
    return _with_cause(" ".join(filter(None, sentences)), failures, options)


def missing_extra_notice(address: str, failures: Failures, options: FetchOptions) -> str:
    """Say that one of the studies' files is missing, and how to get it."""
    outcome = f", and no saved file has it. {_remedy(address, failures, options)}"
    return _with_cause(outcome, failures, options)


def _remedy(address: str, failures: Failures, options: FetchOptions) -> str:
    by_hand = f"Save {address} in {options.store}/, and run again."
    return f"{by_hand} {_TRY_AGAIN}" if failures else by_hand


def _absent_folder(options: FetchOptions) -> str:
    absent = [folder for folder in options.raw_files if not Path(folder).is_dir()]
    return f"The raw_files folder, {absent[0]}, does not exist." if absent else ""


def _with_cause(outcome: str, failures: Failures, options: FetchOptions) -> str:
    """Put the cause before the outcome. Only the cause is shortened, as the log has it in full."""
    if options.offline:
        return f"The run is offline{outcome}"
    if not failures:
        return f"No route could be tried{outcome}"
    room = _LONGEST_NOTICE - len(f"No download succeeded (){outcome}")
    causes = "; ".join(f"{route}: {cause}" for route, cause in failures)
    if len(causes) > room:
        distinct = "; ".join(dict.fromkeys(cause for _, cause in failures))
        causes = shorten(distinct, max(room, _LEAST_ROOM_FOR_CAUSES), placeholder="... see the log")
    return f"No download succeeded ({causes}){outcome}"
