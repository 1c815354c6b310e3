"""The mapping that the config may give beside the `file` of a commodity or of the deflator."""

from __future__ import annotations

from typing import TYPE_CHECKING

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.mapping import (
    COMMON_KEYS,
    PRICE_MEANINGS,
    FileMapping,
    Unquoted,
    mapping_from,
)

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Source


def mapping_of(source: Source) -> FileMapping | None:
    """Return a series' mapping, if it has one. `scale` and `reading` give the remaining keys."""
    # A script's --config need not have these keys.
    values = {key: getattr(source, key, None) for key in (*COMMON_KEYS, "date_format")}
    keys = {key: value for key, value in values.items() if value is not None}
    if keys.keys() <= {"file"}:
        return None
    if source.reading.date_column or source.reading.weights:
        raise ForwardbuyError("with a mapping, name the dates and the weights in `columns`")
    # Snakemake's --config gives every value as text.
    if "first_row" in keys and isinstance(columns := keys.get("columns"), dict):
        keys["columns"] = {
            meaning: Unquoted(name) if isinstance(name, str) else name
            for meaning, name in columns.items()
        }
    return mapping_from(keys, PRICE_MEANINGS)
