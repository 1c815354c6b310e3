"""Resolve the config: apply the environment, validate, and explain what is wrong."""

import difflib
import os
from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.config.settings import Section, Settings, Source

# These say only how this machine does the work; the others define the study.
FETCH_KEYS = ("raw_files", "offline", "require_all_series", "download")
STUDY_KEYS = [
    key for key in Settings.model_fields if key not in (*FETCH_KEYS, "refresh", "chunk_size")
]
# Where a commodity's prices come from, as against how they are scaled and shown.
SOURCE_KEYS = [f"commodities.*.{key}" for key in [*Source.model_fields, "windows"]]

_ENVIRONMENT = {"raw_files": "FORWARDBUY_RAW_FILES", "offline": "FORWARDBUY_OFFLINE"}
_PATTERNS = {
    "^(1[89]": "should be a month written as YYYY-MM",
    "^[a-z]": "should be a name of lower-case letters, digits and underscores",
    "^\\w": "should be a FRED code, such as PCOPPUSDM",
    "^https": "should be an address that starts with http:// or https://",
}


def resolve_config(config: Mapping[str, Any]) -> Settings:
    """Return the config with every default filled in, or refuse it by key."""
    merged = dict(config)
    for key, variable in _ENVIRONMENT.items():
        if os.environ.get(variable) and not merged.get(key):
            merged[key] = os.environ[variable]
    try:
        return Settings.model_validate(merged)
    except ValidationError as error:
        problems = [_explain(problem) for problem in error.errors()]
        # A commodity inherits the shared windows, and with them any mistake.
        inherited = [text for text in problems if text.startswith("commodities.")]
        distinct = [
            t for t in problems if t not in inherited or t.split(".", 2)[-1] not in problems
        ]
        lines = "".join(f"\n  {text}" for text in distinct)
        raise ForwardbuyError(
            f"The config is not valid:{lines}\nconfig/README.md explains every key."
        ) from None


def _known_keys(section: type[Section]) -> set[str]:
    return set(section.model_fields).union(*map(_known_keys, section.__subclasses__()))


def _explain(problem: Mapping[str, Any]) -> str:
    path = [str(part) for part in problem["loc"] if part != "[key]"]
    message = problem["msg"].removeprefix("Value error, ").removeprefix("Input ")
    if problem["type"] == "extra_forbidden":
        near = difflib.get_close_matches(path[-1], _known_keys(Section) - {path[-1]}, n=1)
        message = "unknown key" + (f"; did you mean {near[0]}?" if near else "")
    elif problem["type"] == "missing":
        message = "this is required"
    elif problem["type"] != "value_error":
        pattern = problem.get("ctx", {}).get("pattern", "")
        worded = (text for start, text in _PATTERNS.items() if pattern.startswith(start))
        message = f"{next(worded, message)} (got {problem['input']!r})"
    return f"{'.'.join(path)}: {message}" if path else str(message)
