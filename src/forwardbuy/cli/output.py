"""What the commands print and write."""

import json
import math
from pathlib import Path
from typing import Any

import pandas as pd

from forwardbuy.errors import ForwardbuyError

# Any other ending, such as .txt or a date, promises nothing.
_FORMATS = (
    ".csv .tsv .xlsx .xlsm .xlsb .xls .ods .numbers .json .jsonl .xml .yaml .yml .parquet .feather "
    ".arrow .h5 .pkl .db .sqlite .html .htm .pdf .doc .docx .odt .rtf .ppt .pptx .md .tex .png "
    ".jpg .jpeg .svg .zip .gz .bz2 .xz .zst"
)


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


def check_format(option: str, path: str | None, *suffixes: str) -> None:
    """Refuse a name that promises a format other than those of `suffixes`."""
    suffix = Path(path or "").suffix.lower()
    if suffix in _FORMATS.split() and suffix not in suffixes:
        raise ForwardbuyError(
            f"{option} cannot write a {suffix} file. End the name in {' or '.join(suffixes)}."
        )


def check_destinations(outputs: list[str | None], inputs: list[str | None]) -> None:
    """Refuse to write over an input, or twice to one file."""
    taken = {Path(path).resolve() for path in inputs if path}
    for path in filter(None, outputs):
        if (place := Path(path).resolve()) in taken or place.is_dir():
            raise ForwardbuyError(f"{path} is a folder, or is in use here. Choose another name.")
        taken.add(place)
