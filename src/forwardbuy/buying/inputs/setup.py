"""A setup: a month's whole command in a YAML file, with a mapping for any file that needs one."""

import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from forwardbuy.buying.inputs.meanings import LISTS, MAPPED_MEANINGS, FileKind
from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.mapping import (
    PRICE_MEANINGS,
    FileMapping,
    KeyFault,
    Unquoted,
    as_text,
    as_texts,
    mapping_from,
    refuse_unknown,
    under,
)
from forwardbuy.files.numbers import as_numbers
from forwardbuy.files.opening import file_content, naming
from forwardbuy.files.text import decode
from forwardbuy.model.names import BUILT_IN

VERSION = 1
MOST_BYTES = 1_000_000
MOST_VALUES = 50_000  # Each use of an alias counts in full.
_DEEPEST = 8
_TAGS = ["map", "seq", "str", "int", "float", "bool", "null", "timestamp", "value", "merge"]

_MEANINGS = {"prices": PRICE_MEANINGS} | {
    kind.value: each for kind, each in MAPPED_MEANINGS.items()
}
_INPUTS = (*_MEANINGS, *LISTS, "deflator")
_PATHS = (*_INPUTS, "out", "report", "ledger")

Value = list[str] | FileMapping


def _line(node: yaml.Node) -> str:
    return f"Line {node.start_mark.line + 1}"


class _Values:
    """Turns YAML's nodes into lists, dicts and text. No value is converted, so 0010 stays 0010."""

    def __init__(self) -> None:
        self._count = 0

    def of(self, node: yaml.Node, depth: int = 0) -> Any:
        self._count += 1
        if self._count > MOST_VALUES or depth > _DEEPEST:
            raise ForwardbuyError(
                f"It has over {MOST_VALUES:,} values, or nests them over {_DEEPEST} deep, once its "
                "aliases are written out. Shorten it."
            )
        if node.tag.removeprefix("tag:yaml.org,2002:") not in _TAGS:
            raise ForwardbuyError(
                f"{_line(node)} has the tag {printable(node.tag)}, and a setup takes none. Put "
                "text that starts with ! in quotation marks."
            )
        if isinstance(node, yaml.SequenceNode):
            return [self.of(each, depth + 1) for each in node.value]
        if isinstance(node, yaml.MappingNode):
            return self._section(node, depth + 1)
        if getattr(node, "style", None):
            return str(node.value)
        return None if node.value in ("", "~", "null") else Unquoted(node.value)

    def _section(self, node: yaml.MappingNode, depth: int) -> dict[str, Any]:
        section = {}
        for key_node, value_node in node.value:
            key = self.of(key_node, depth)
            if not isinstance(key, str):
                raise ForwardbuyError(f"{_line(key_node)} has a key that is no text. Correct it.")
            if key in section:
                raise ForwardbuyError(
                    f"{_line(key_node)} repeats the key {printable(key)}, and the first would be "
                    "lost. Keep one."
                )
            section[key] = self.of(value_node, depth)
        return section


def _loaded(path: Path) -> dict[str, Any]:
    content = file_content(path)
    if len(content) > MOST_BYTES:
        raise ForwardbuyError(f"A setup may have {MOST_BYTES // 10**6} MB. Check that this is one.")
    try:
        node = yaml.compose(decode(content), yaml.SafeLoader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"Line {mark.line + 1}" if mark else "It"
        problem = printable(getattr(error, "problem", None) or str(error), 150)
        raise ForwardbuyError(
            f"{place} is not valid YAML: {problem}. Indent with spaces, and put any text that has "
            "signs such as : # % [ or \\ in single quotation marks."
        ) from None
    except RecursionError:
        raise ForwardbuyError(
            "Its values are nested too deep. Check that this is a setup."
        ) from None
    keys = _Values().of(node) if node else None
    if not isinstance(keys, dict):
        raise ForwardbuyError(
            "It has no lines such as `items: items.csv`. `forwardbuy setup` drafts a setup."
        )
    return keys


def _located(text: str, folder: Path) -> str:
    if not text.strip() or "\0" in text:
        raise ForwardbuyError("it names no file. Give one, or delete its line.")
    return str(folder / text)


def _value(key: str, value: Any, folder: Path) -> Value:
    if key in _MEANINGS and isinstance(value, dict):
        mapping = mapping_from(value, _MEANINGS[key])
        return replace(mapping, file=_located(mapping.file, folder))
    if key == FileKind.STOCK.value:
        raise ForwardbuyError("it takes a mapping, with `file` and `columns`.")
    texts = as_texts(value)
    if key == "policy" and not set(texts) <= set(BUILT_IN):
        raise ForwardbuyError(
            f"a setup loads no code, so use one of {', '.join(BUILT_IN)}. Give a policy of your "
            "own with --policy."
        )
    if key in LISTS and isinstance(value, list):
        numbers = as_numbers(texts)
        if numbers is None or any(re.match(r"0\d", text) for text in texts):
            raise ForwardbuyError("list only numbers, with no thousands marks, as in [80, 1200].")
        return [",".join(map(str, numbers))]
    is_path = key in _PATHS and not (key in LISTS and as_numbers(as_text(value).split(",")))
    return [_located(text, folder) for text in texts] if is_path else texts


def input_files(path: str) -> list[str]:
    """Return every file that a setup names to be read, by any command."""
    keys = _loaded(Path(path))
    values = [keys.get(key) for key in _INPUTS]
    texts = [value.get("file") if isinstance(value, dict) else value for value in values]
    names = [text for text in texts if isinstance(text, str) and "\0" not in text]
    return [str(Path(path).parent / name) for name in names]


def read_setup(path: str, known: Collection[str], wanted: Collection[str]) -> dict[str, Value]:
    """Return the `wanted` keys that a setup has, as mappings or as the texts of flags.

    Any other key must be `known`. Paths are made relative to the working folder.
    """
    with naming(path):
        keys = _loaded(Path(path))
        with under("version"):
            if (version := as_text(keys.pop("version", VERSION))) != str(VERSION):
                raise ForwardbuyError(
                    f"it is {printable(version)}, and this forwardbuy reads version {VERSION}. "
                    "Correct it, or upgrade forwardbuy."
                )
        refuse_unknown(keys, known)
        values, faults = {}, []
        for key in filter(wanted.__contains__, keys):
            try:
                with under(key):
                    values[key] = _value(key, keys[key], Path(path).parent)
            except KeyFault as fault:
                faults += str(fault).split("\n")
        if faults:
            raise ForwardbuyError(
                "\n  ".join(["Some keys need a change.", *faults]) if faults[1:] else faults[0]
            )
    return values
