"""Make a run's config true of a deposit: its paths relative, and its addresses free of logins."""

import re
from collections.abc import Collection, Mapping, Sequence
from copy import deepcopy
from pathlib import Path, PurePath
from typing import Any, NamedTuple

import yaml

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.workflow.code import policy_files, policy_hashes

LOGIN = re.compile(r"(?<=://)[^/\s\"]*@")

# The workflow reads or clears these folders, so a user's file there is given another place.
_WORKFLOW_FOLDERS = (
    "config data envs figures logs paper profiles results scripts src tests workflow"
)
_CONFIG_HEADING = "# The deposited run's config, resolved. README.md here explains every key.\n"


def without_login(address: str) -> str:
    """Return an address without any user name and password."""
    return LOGIN.sub("", address)


def _place(path: str, otherwise: str) -> str:
    """Keep a path that is inside the run's folder, and else move its file to `otherwise`."""
    given = PurePath(path)
    is_outside = given.is_absolute() or ".." in given.parts
    if is_outside or given.parts[0] in _WORKFLOW_FOLDERS.split():
        return f"{otherwise}/{given.name}"
    return given.as_posix()


def price_file_place(series: str, path: str) -> str:
    """Return the path in a deposit of a user's price file."""
    return _place(path, f"inputs/prices/{series}")


class Policies(NamedTuple):
    """`extra_policies` for a deposit, and each file of their code with its path there."""

    references: list[str]
    files: list[tuple[PurePath, Path]]


def relocated_policies(run: FinishedRun, recorded: Sequence[Mapping[str, str]]) -> Policies:
    """Return where the run's policies go in a deposit. None of their code is run."""
    references, files = [], []
    homes: dict[Path, str] = {}  # Policies that share a folder go on sharing their neighbours.
    for reference, hashes in zip(run.config.extra_policies, recorded, strict=True):
        place, _, name = reference.rpartition(":")
        if not place or place.startswith("forwardbuy."):
            references.append(reference)
            continue
        if policy_hashes(reference, run.folder) != hashes:
            raise ForwardbuyError(
                f"The policy {printable(reference, 200)}, or a file that it imports, is gone or "
                "has changed since the run. Put it back, or run the workflow again."
            )
        home = PurePath()
        if place.endswith(".py"):
            moved = homes.setdefault(Path(place).parent, f"inputs/policies/{len(homes) + 1}")
            place = _place(place, moved)
            home = PurePath(place).parent
        references.append(f"{place}:{name}")
        for relative, path in policy_files(reference, run.folder).items():
            files.append((home / relative, path))
    return Policies(references, files)


def relocated_config(
    config: Mapping[str, Any], policies: list[str], withheld: Collection[str]
) -> dict[str, Any]:
    """Return a manifest's config for a deposit. No snapshot stands in for a `withheld` series."""
    moved = deepcopy(dict(config))
    moved["extra_policies"] = policies
    for series, source in {"deflator": moved["deflator"], **moved["commodities"]}.items():
        if source["file"]:
            source["file"] = price_file_place(series, source["file"])
        if series in withheld or PurePath(source["snapshot"] or "").is_absolute():
            source["snapshot"] = None
        for route in source["routes"]:
            route["url"] = without_login(route["url"])
    studies = moved["studies"]
    for key in ("workbook_url", "daily_url", "spot_url"):
        if key in studies:
            studies[key] = without_login(studies[key])
    if archive := studies.get("workbook_archive"):
        archive["url"] = without_login(archive["url"])
    return moved


def config_file(run: FinishedRun, config: Mapping[str, Any]) -> bytes:
    """Return a deposit's config/config.yaml, which downloads nothing."""
    machine_keys = {
        "raw_files": None,
        "offline": True,
        "require_all_series": all(row["origin"] != "missing" for row in run.inputs),
        "refresh": False,
        "download": run.config.download.model_dump(),
        "chunk_size": run.config.chunk_size,
    }
    text = yaml.safe_dump(machine_keys | dict(config), sort_keys=False, allow_unicode=True)
    return (_CONFIG_HEADING + text).encode()
