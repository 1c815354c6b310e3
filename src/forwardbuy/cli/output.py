"""What the commands print and write."""

import json
import math
from pathlib import Path
from typing import Any

import pandas as pd

from forwardbuy.errors import ForwardbuyError


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """Return a table's rows, with its index among the columns."""
    return list(table.reset_index().to_dict("records"))


def _without_nan(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_nan(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return list(map(_without_nan, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value


def json_text(content: dict[str, Any]) -> str:
    """Return strict JSON: months as text, and null for what has no value."""
    return json.dumps(_without_nan(content), indent=2, default=str)


def check_destinations(outputs: list[str | None], inputs: list[str | None]) -> None:
    """Refuse to write over an input, or twice to one file."""
    taken = {Path(path).resolve() for path in inputs if path}
    for path in filter(None, outputs):
        if (place := Path(path).resolve()) in taken or place.is_dir():
            raise ForwardbuyError(f"{path} is a folder, or is in use here. Choose another name.")
        taken.add(place)
