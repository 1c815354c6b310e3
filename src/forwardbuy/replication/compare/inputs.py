"""What differs in what went into two runs: their config, data and versions."""

from collections.abc import Mapping
from typing import Any

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.compare.report import Change
from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.tables.catalogue import declaration_of
from forwardbuy.replication.tables.keyed import read_as_written


def _flattened(value: Any, name: str = "") -> dict[str, Any]:
    """Return nested settings under names such as forecast.lags."""
    if isinstance(value, list) and any(isinstance(part, dict) for part in value):
        value = dict(enumerate(value))
    if not isinstance(value, dict):
        return {name: value}
    flat: dict[str, Any] = {}
    for key, part in value.items():
        flat |= _flattened(part, f"{name}.{key}" if name else str(key))
    return flat


def changes(first: Mapping[str, Any], second: Mapping[str, Any]) -> list[Change]:
    """Return each entry, at any depth, that is not the same in both."""
    a, b = _flattened(dict(first)), _flattened(dict(second))
    return [Change(name, a.get(name), b.get(name)) for name in a | b if a.get(name) != b.get(name)]


def provenance(run: FinishedRun, path: str) -> dict[str, Any]:
    """Return, by series, a table that says how the data were obtained."""
    declared = declaration_of(path)
    try:
        table = read_as_written(run.folder / path, declared)
    except ForwardbuyError as error:
        return {path: str(error)}
    rows = table.astype(str).set_index(declared.keys).to_dict("index")
    return {key: {name: cell for name, cell in row.items() if cell} for key, row in rows.items()}


def version_changes(first: FinishedRun, second: FinishedRun) -> list[Change]:
    """Return the packages that differ, and the workflow's files if both runs recorded them."""
    differing = changes({"manifest format": first.format}, {"manifest format": second.format})
    differing += changes(first.versions, second.versions)
    if first.code and second.code:
        short = [{path: str(sha)[:12] for path, sha in r.code.items()} for r in (first, second)]
        differing += changes(*short)
    return differing
