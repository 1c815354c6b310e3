"""A mapping: what its owner says a file's columns and values mean. docs/setup.md has the keys."""

import difflib
import math
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any, NamedTuple

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.options import CHOICES

ColumnName = str | int
"""A column's heading, or its number from 1."""

COMMON_KEYS = ("file", "sheet", "columns", "first_row", "keep", "skip", "fill_down", "delimiter")
_TEXT_KEYS = ("decimal", "encoding")
# Days that a format must give back. Some lie in a week that two months or two years share.
_TRIAL_DAYS = [datetime(*day, tzinfo=UTC) for day in ((2021, 4, 2), (2022, 1, 1), (2024, 11, 30))]


class Unquoted(str):
    """A setup's text that stood in no quotation marks, and so may be a number."""


class Meanings(NamedTuple):
    """What a mapping of one kind of file must and may name, and the further keys that it takes."""

    required: tuple[str, ...]
    optional: tuple[str, ...]
    keys: tuple[str, ...] = ()


PRICE_MEANINGS = Meanings(
    ("price",), ("date", "year", "month", "series", "weight"), ("date_format", "factor")
)


@dataclass(frozen=True, eq=False)
class FileMapping:
    """A checked mapping. `factor` is a number, or the heading of a column of factors.

    `each` is every row's quantity, where no column has it.
    """

    file: str
    columns: dict[str, ColumnName]
    sheet: str | None = None
    first_row: int | None = None
    keep: dict[ColumnName, list[str]] = field(default_factory=dict)
    skip: dict[ColumnName, list[str]] = field(default_factory=dict)
    fill_down: list[ColumnName] = field(default_factory=list)
    date_format: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    factor: float | str = 1.0
    each: float | None = None
    undated: str | None = None
    overdue: str | None = None

    def __fspath__(self) -> str:
        """Stand for the file, wherever a path may."""
        return self.file

    def __str__(self) -> str:
        return self.file

    @property
    def named(self) -> list[ColumnName]:
        """Every column that it names."""
        factor = [self.factor] if isinstance(self.factor, str) else []
        names = [*self.columns.values(), *self.keep, *self.skip, *self.fill_down, *factor]
        return list(dict.fromkeys(names))


class KeyFault(ForwardbuyError):
    """A refusal that starts with the key at fault."""


@contextmanager
def under(key: object) -> Iterator[None]:
    """Put a key before any refusal, as in `stock.columns.item: ...`."""
    try:
        yield
    except ForwardbuyError as error:
        joint = "." if isinstance(error, KeyFault) else ": "
        lines = str(error).split("\n")
        raise KeyFault("\n".join(f"{printable(str(key))}{joint}{line}" for line in lines)) from None


def refuse_unknown(keys: Collection[str], known: Collection[str], noun: str = "key") -> None:
    """Refuse the first key that is not known, and name the nearest that is."""
    for key in keys:
        if key not in known:
            near = difflib.get_close_matches(str(key)[:100], known, 1)
            remedy = f"Did you mean {near[0]}?" if near else f"Use one of {', '.join(known)}."
            with under(key):
                raise ForwardbuyError(f"there is no such {noun}. {remedy}")


def as_text(value: Any) -> str:
    """Return one value as text."""
    if value is None:
        raise ForwardbuyError("it is empty. Fill it in, or delete its line.")
    if isinstance(value, Mapping | list):
        raise ForwardbuyError(
            "it takes one value. Put any text that has brackets or a colon in quotation marks."
        )
    if not isinstance(value, str | int) or isinstance(value, bool):
        raise ForwardbuyError(f"YAML has read this as {value}. Put it in quotation marks.")
    return str(value)


def as_texts(value: Any) -> list[str]:
    """Return one value, or a list of them, as texts."""
    return list(map(as_text, value if isinstance(value, list) else [value]))


def _is_whole_number(value: Any) -> bool:
    if isinstance(value, Unquoted):
        return bool(re.fullmatch(r"0|[1-9][0-9]{0,8}", value))
    return type(value) is int


def _column(value: Any) -> ColumnName:
    if not _is_whole_number(value):
        if not as_text(value).strip():
            raise ForwardbuyError("it names no column. Give a heading, or a column's number.")
        return as_text(value)
    if int(value) < 1:
        raise ForwardbuyError("columns are numbered from 1.")
    return int(value)


def _section(value: Any, example: str) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise ForwardbuyError(f"write it as {example}.")
    return value


def _columns(value: Any, meanings: Meanings) -> dict[str, ColumnName]:
    section = _section(value, "{MEANING: HEADING, ...}")
    given = {re.sub(r"[ -]", "_", str(key).lower()): name for key, name in section.items()}
    if len(given) < len(section):
        raise ForwardbuyError("one meaning is there twice, in two spellings. Keep one.")
    if given.keys() & {"status", "flag"}:
        raise ForwardbuyError("no status means anything by itself. Use `keep` or `skip` for it.")
    refuse_unknown(given, [*meanings.required, *meanings.optional], "meaning")
    if empty := [meaning for meaning, name in given.items() if name is None]:
        optional = [meaning for meaning in empty if meaning not in meanings.required]
        remedy = f", or delete the line of {' or '.join(optional)} if there is none" * bool(
            optional
        )
        raise ForwardbuyError(
            f"no column is chosen for {', '.join(empty)}. Give a heading{remedy}."
        )
    absent = [meaning for meaning in meanings.required if meaning not in given]
    if absent or not given:
        lacking = " and ".join(absent) or "a meaning"
        raise ForwardbuyError(f"it lacks {lacking}. Add the heading of each.")
    if "price" in meanings.required:
        dating = given.keys() & {"date", "year", "month"}
        if dating not in ({"date"}, {"year", "month"}):
            raise ForwardbuyError("give a column for date, or else one each for year and month.")
    columns: dict[str, ColumnName] = {}
    for meaning, name in given.items():
        with under(meaning):
            columns[meaning] = _column(name)
    return columns


def _filter(value: Any, are_numbered: bool, may_be_empty: bool) -> dict[ColumnName, list[str]]:
    values_by_column = {}
    for name, values in _section(value, "{HEADING: [VALUE, ...]}").items():
        with under(name):
            if values is None or (values == [] and not may_be_empty):
                raise ForwardbuyError(
                    'it has no values. List them, with "" for an empty cell, or delete its line.'
                )
            values_by_column[_filtered_column(name, are_numbered)] = as_texts(values)
    return values_by_column


def _filtered_column(name: Any, are_numbered: bool) -> ColumnName:
    """Take digits for a column's number wherever `columns` has one, since JSON's keys are text."""
    return _column(Unquoted(as_text(name)) if are_numbered else as_text(name))


def keeps(date_format: str, part: str) -> bool:
    """Tell whether a format for strptime fixes a date's `year`, `month` or `day`."""
    try:
        read = [datetime.strptime(day.strftime(date_format), date_format) for day in _TRIAL_DAYS]
    except (ValueError, re.error):
        return False
    return [getattr(day, part) for day in read] == [getattr(day, part) for day in _TRIAL_DAYS]


def _date_format(value: Any) -> str:
    text = as_text(value)
    if not (keeps(text, "year") and keeps(text, "month")):
        raise ForwardbuyError(
            f'"{printable(text)}" is no format that fixes the year and the month. Write one such '
            'as "%d.%m.%Y" or "%b %Y". A week alone may lie in two months.'
        )
    return text


def _delimiter(value: Any) -> str:
    text = {"tab": "\t", "\\t": "\t", "space": " "}.get(as_text(value), as_text(value))
    if len(text) != 1 or text in '"\r\n':
        raise ForwardbuyError('give one character, such as ";", or the word tab.')
    return text


def _factor(value: Any) -> float | str:
    text = as_text(value)
    if not (isinstance(value, Unquoted) and re.fullmatch(r"[-+−]?[\d.,]+(e[-+]?\d+)?", text)):
        return text
    try:
        factor = float(text.replace("−", "-"))
    except ValueError:
        factor = 0
    if factor == 0 or not math.isfinite(factor):
        raise ForwardbuyError("give a number other than 0, such as 1000 or 0.5, or a heading.")
    return factor


def _choice(value: Any, *allowed: str) -> str:
    if (text := as_text(value)) not in allowed:
        raise ForwardbuyError(f'it is "{printable(text)}". Write {" or ".join(allowed)}.')
    return text


def _checked(key: str, value: Any, meanings: Meanings, are_numbered: bool) -> Any:
    """Return the value of one key of a mapping."""
    match key:
        case "columns":
            return _columns(value, meanings)
        case "keep" | "skip":
            return _filter(value, are_numbered, may_be_empty=key == "skip")
        case "fill_down":
            return [_filtered_column(name, are_numbered) for name in as_texts(value)]
        case "first_row":
            if not _is_whole_number(value) or int(value) < 1:
                raise ForwardbuyError("give the number of a row, from 1.")
            return int(value)
        case "date_format":
            return _date_format(value)
        case "delimiter":
            return _delimiter(value)
        case "factor":
            return _factor(value)
        case "each":
            if isinstance(quantity := _factor(value), str):
                raise ForwardbuyError("give a number. A heading belongs in `columns`, as quantity.")
            return quantity
        case "decimal":
            return _choice(value, *CHOICES["decimal"])
        case "undated" | "overdue":
            return _choice(value, "now")
    return as_text(value)


def mapping_from(keys: Mapping[str, Any], meanings: Meanings) -> FileMapping:
    """Check a mapping's keys. A refusal has a line for each key at fault."""
    refuse_unknown(keys, [*COMMON_KEYS, *_TEXT_KEYS, *meanings.keys])
    if absent := [key for key in ("file", "columns") if key not in keys]:
        raise ForwardbuyError(f"a mapping needs the key {absent[0]}. Add it.")
    if "each" in keys:
        required = tuple(meaning for meaning in meanings.required if meaning != "quantity")
        meanings = meanings._replace(required=required)
    columns = keys["columns"].values() if isinstance(keys["columns"], Mapping) else []
    are_numbered = any(map(_is_whole_number, columns))
    checked, faults = {}, []
    for key, value in keys.items():
        try:
            with under(key):
                checked[key] = _checked(key, value, meanings, are_numbered)
        except KeyFault as fault:
            faults.append(str(fault))
    if faults:
        raise KeyFault("\n".join(faults))
    return FileMapping(**checked)
