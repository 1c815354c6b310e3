"""Draft a setup from a buyer's exports, and leave empty each choice that it cannot make."""

import os
import textwrap
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

import yaml

from forwardbuy.buying.inputs.guessing.headings import is_our_heading, look_up, suspected_meaning
from forwardbuy.buying.inputs.guessing.statuses import stage_of
from forwardbuy.buying.inputs.meanings import (
    DUE,
    FLAG,
    HEADINGS,
    ITEM,
    LEAD_DAYS,
    MAPPED_MEANINGS,
    OPEN,
    QUANTITY,
    RECEIVED,
    STATUS,
    FileKind,
    key_of,
)
from forwardbuy.buying.inputs.setup import VERSION
from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import (
    BARE_PRICE,
    BARE_VALUE,
    NOT_PRICE,
    Cell,
    Grid,
    cell_at,
    cell_text,
    plain_name,
)
from forwardbuy.files.dates import kind_of, only_order, spelling
from forwardbuy.files.mapped import evenness
from forwardbuy.files.mapping import ColumnName
from forwardbuy.files.numbers import guess_decimal_mark, number
from forwardbuy.files.opening import file_content, naming
from forwardbuy.files.reader import find_columns
from forwardbuy.files.text import DELIMITERS, decode, delimited_grid, encodings_of
from forwardbuy.files.workbooks import is_workbook, workbook_grids

_OPENING = """\
# A setup for forwardbuy: forwardbuy plan --setup FILE. docs/setup.md explains every key.
# Check each meaning that is filled in, since it was chosen by the heading alone, and fill in the
# empty ones. Paths are relative to this file. Any option may be added, as in `budget: 200000`.
"""
_HINTS = {
    ITEM: "the names or codes, as the list has them",
    DUE: "when it arrives, or is needed",
    QUANTITY: "in the list's unit, or else add a `factor`",
    RECEIVED: "what has come already; leave it out if quantity is only what is still open",
    "on_hand": "the stock that can be used",
    "series": "which series of prices a row is for",
    "lead_time": "in months; for days, write lead_days",
    "price": "for one unit",
    "weight": "a quantity, to weight each month's mean",
    "date": "or else give year and month",
}
_MARKS = " # point or comma: the decimal mark of numbers such as 1,234"
_TITLE_ROWS, _MOST_COLUMNS, _MOST_STATUSES, _FEW_VALUES, _LONGEST_NAME = 50, 300, 100, 4, 200


def _text(value: ColumnName) -> str:
    """Write a value so that YAML reads it back as that same text, on one line."""
    if isinstance(value, int):
        return str(value)
    return str(yaml.safe_dump(value, default_style='"', allow_unicode=True, width=10**9)).strip()


def _shown(cell: Cell) -> str:
    return _text(printable(cell_text(cell), 40))


@dataclass
class _Column:
    """A column's `name` in a mapping, which is its number if its `heading` would not do."""

    heading: str
    name: ColumnName
    values: Counter[Cell]

    def in_words(self) -> str:
        filled = [cell for cell in self.values if cell != ""]
        shown = ", ".join(map(_shown, filled[:_FEW_VALUES])) or "empty"
        label = (
            _text(self.name)
            if self.name == self.heading
            else f"{self.name} ({_shown(self.heading)})"
        )
        return f"{label}: {shown}{', ...' * (len(filled) > _FEW_VALUES)}"


@dataclass
class _Export:
    """A file's columns, and the keys that say where and how its table is written."""

    columns: list[_Column]
    keys: dict[str, ColumnName]

    def has_months_across(self) -> bool:
        return sum(kind_of(column.heading) == "date" for column in self.columns) > 1


def _heading_position(grid: Grid) -> int | None:
    """Return the first of the fullest rows that have no amounts."""
    counts = {
        position: sum(cell != "" for cell in row)
        for position, row in enumerate(grid.rows[:_TITLE_ROWS])
        if not any(number(cell) and not kind_of(cell) for cell in row)
    }
    fullest = max(counts, key=counts.__getitem__, default=None)
    return fullest if fullest is not None and counts[fullest] > (len(grid.rows[-1]) > 1) else None


def _decimal(columns: list[_Column], delimiter: str) -> str:
    """Return the name of the decimal mark, or nothing if the buyer must say."""
    amounts = [cell for column in columns for cell in column.values if not spelling(cell)]
    if mark := guess_decimal_mark(amounts, delimiter):
        return "comma" if mark == "," else "point"
    numbers = filter(None, map(number, amounts))
    return "" if any(len(set(each.values.values())) > 1 for each in numbers) else "point"


def _export(path: str) -> _Export:
    content, keys = file_content(path), dict[str, ColumnName]()
    if is_workbook(content):
        sheets = [sheet for sheet in workbook_grids(content) if not sheet.hidden]
        grid = max(sheets, key=lambda sheet: sum(map(len, sheet.rows)), default=Grid([], []))
        if sheets[1:]:
            keys["sheet"] = grid.sheet
    else:
        keys["encoding"] = encoding = encodings_of(content)[0].removesuffix("-sig")
        text = decode(content, encoding)
        starts = [delimited_grid(text, delimiter, 1000) for delimiter in DELIMITERS]
        best = max(starts, key=evenness)
        grid = delimited_grid(text, best.delimiter if evenness(best)[0] else ",")
        keys["delimiter"] = grid.delimiter
    if not grid.rows:
        raise ForwardbuyError("It is empty. Export it again, with its headings.")
    top = _heading_position(grid)
    headings, rows = ([], grid.rows) if top is None else (grid.rows[top], grid.rows[top + 1 :])
    counts, columns = Counter(map(plain_name, headings)), []
    for place in range(min(max(map(len, grid.rows)), _MOST_COLUMNS)):
        heading, values = (
            cell_text(cell_at(headings, place)),
            Counter(cell_at(row, place) for row in rows),
        )
        is_usable = 0 < len(heading) < _LONGEST_NAME and counts[plain_name(heading)] == 1
        if heading or values.keys() - {""}:
            columns.append(
                _Column(heading, heading if is_usable else place + 1 + grid.margin, values)
            )
    if top is None:
        keys["first_row"] = grid.numbers[0]
    if grid.delimiter:
        keys["decimal"] = _decimal(columns, grid.delimiter)
    return _Export(columns, keys)


def _known_meaning(heading: str, kind: FileKind) -> str | None:
    """Return the meaning, among those of a mapping, for which a heading is a known name."""
    if kind is FileKind.STOCK and key_of(heading) in ("quantity", "qty"):
        return QUANTITY
    known = look_up(heading, FileKind.LIST if kind is FileKind.STOCK else kind)
    if known is None:
        return None
    is_quantity = known.meaning == ("on_hand" if kind is FileKind.STOCK else OPEN)
    return QUANTITY if is_quantity else known.meaning


def _price_meaning(heading: str) -> str | None:
    if BARE_PRICE.fullmatch(heading) or BARE_VALUE.fullmatch(heading):
        return "price"
    return {"date": "date", "series": "series"}.get(key_of(heading)) or (
        "series" if _known_meaning(heading, FileKind.LIST) == ITEM else None
    )


def _columns_lines(
    export: _Export, meaning_of: Callable[[str], str | None], needed: list[str], optional: list[str]
) -> list[str]:
    """Fill in each meaning that one heading is known for. A `needed` one is never left out."""
    lines = ["  columns:"]
    for meaning in dict.fromkeys([*needed, *optional]):
        names = [column.name for column in export.columns if meaning_of(column.heading) == meaning]
        hint = f"  # {_HINTS[meaning]}" if meaning in _HINTS else ""
        # Stock systems count a Lead Time in days, and our own lists in months.
        if len(names) == 1 and meaning != "lead_time":
            lines.append(f"    {meaning}: {_text(names[0])}{hint}")
        elif names or meaning in needed:
            rivals = f"  # Perhaps {' or '.join(map(_text, names))}." if names else ""
            lines.append(f"    {meaning}:{rivals}{hint}")
        elif hint:
            lines.append(f"    # {meaning}:{hint}")
    return lines


def _holds_amounts(column: _Column) -> bool:
    return any(number(cell) and cell_text(cell) not in ("0", "1") for cell in column.values)


def _is_status(column: _Column, kind: FileKind) -> bool:
    words = [cell_text(cell) for cell in column.values if cell != ""]
    meaning = _known_meaning(column.heading, kind) or suspected_meaning(column.heading, kind)
    are_known = 2 * sum(stage_of(word) is not None for word in words) > len(words)
    is_stock = kind is FileKind.STOCK and any(map(number, words))  # SAP's Blocked is a quantity.
    is_labelled = meaning == STATUS or (
        meaning == FLAG and not (is_stock or _holds_amounts(column))
    )
    return (is_labelled or are_known) and len(column.values) <= _MOST_STATUSES


def _status_lines(export: _Export, kind: FileKind) -> list[str]:
    columns = [column for column in export.columns if _is_status(column, kind)]
    if not columns:
        return ['  # keep: {"HEADING": ["VALUE"]}  # to count only some rows, such as one site\'s']
    lines = [
        "  # Sort each value into `keep`, if its lines count, or `skip`. A new one stops the run."
    ]
    for column in columns:
        lines.append(f"  # {_text(column.name)} has:")
        for cell, count in column.values.most_common():
            value = _text(cell_text(cell)[:_LONGEST_NAME])
            lines.append(f"  #   {value}: {count:,} {'line' if count == 1 else 'lines'}")
    for key in ("keep", "skip"):
        lines += [f"  {key}:", *(f"    {_text(column.name)}: []" for column in columns)]
    return lines


def _date_lines(export: _Export) -> list[str]:
    """Offer a format if some column's dates leave the order of day and month open."""
    for column in export.columns:
        meanings = [spelt.meanings for spelt in map(spelling, column.values) if spelt]
        is_ambiguous = any(len(set(each.values())) > 1 for each in meanings)
        if is_ambiguous and not only_order(list(column.values)):
            hint = f'or "%m/%d/%Y": the dates in {_text(column.name)} do not show which'
            return [f'  # date_format: "%d/%m/%Y"  # {hint}']
    return []


def _needed(export: _Export, kind: FileKind, given: Mapping[str, str]) -> list[str]:
    """Return the meanings that the buyer must fill in or strike out."""
    if kind is FileKind.LIST:
        return [ITEM] if FileKind.STOCK.value in given else [ITEM, "on_hand"]
    needed = [*MAPPED_MEANINGS[kind].required]
    if FileKind.LIST.value in given:
        needed.insert(0, ITEM)
    unknown = [each.heading for each in export.columns if not _known_meaning(each.heading, kind)]
    if kind is not FileKind.STOCK and RECEIVED in (
        suspected_meaning(each, kind) for each in unknown
    ):
        needed.append(RECEIVED)
    return needed


def _mapping_lines(export: _Export, kind: FileKind, given: Mapping[str, str]) -> list[str]:
    # A list's own total of stock or of orders gives way to the file that has the lines.
    replaced = {"on_hand" if key == FileKind.STOCK.value else key for key in given} - {ITEM}
    optional = [each for each in MAPPED_MEANINGS[kind].optional if each not in replaced]

    def meaning_of(heading: str) -> str | None:
        meaning = _known_meaning(heading, kind)
        return None if meaning == RECEIVED and has_open else meaning

    known = [look_up(column.heading, FileKind.OPEN_ORDERS) for column in export.columns]
    has_open = any(each and each.meaning == OPEN for each in known)
    lines = _columns_lines(export, meaning_of, _needed(export, kind, given), optional)
    if kind is FileKind.LIST:
        others = ", ".join([*list(HEADINGS)[1:], LEAD_DAYS])
        lines += [f"    # {line}" for line in textwrap.wrap(f"Further meanings: {others}.", 90)]
    if kind is FileKind.DEMAND:
        lines.append("  # overdue: now  # if past lines are still owed, as open sales orders are")
    lines += _status_lines(export, kind)
    return lines + (_date_lines(export) if DUE in MAPPED_MEANINGS[kind].required else [])


def _is_table_of_series(path: str) -> bool:
    """Tell whether a price file has only dates and series across, and so needs no mapping."""
    try:
        columns = find_columns(file_content(path))
    except ForwardbuyError:
        return False
    headings = [column.heading for column in columns]
    has_quantities = any(map(NOT_PRICE.match, headings))
    return not has_quantities and not any(column.table.labels for column in columns)


def _section(key: str, given: Mapping[str, str], folder: Path) -> list[str]:
    """Return the lines for one file: its path if that is enough, and otherwise a mapping."""
    path = _text(Path(os.path.relpath(Path(given[key]).absolute(), folder.resolve())).as_posix())
    export = _export(given[key])
    lines = [f"# The columns of {path}, with some of their values:"]
    lines += [f"#   {column.in_words()}" for column in export.columns]
    if key == "prices":
        if _is_table_of_series(given[key]):
            return [
                *lines[:12],
                "# `forwardbuy prices --setup FILE` shows how it is read.",
                f"{key}: {path}",
            ]
        body = _columns_lines(export, _price_meaning, ["date", "price"], ["series", "weight"])
        body += _date_lines(export)
    else:
        kind = FileKind(key)
        is_plain = all(is_our_heading(column.heading, kind) for column in export.columns)
        is_across = export.has_months_across() and kind is not FileKind.STOCK
        if is_across or (is_plain and kind is FileKind.LIST):
            return [*lines, f"{key}: {path}"]
        body = _mapping_lines(export, kind, given)
    keys = [f"  {name}: {_text(value) if value else _MARKS}" for name, value in export.keys.items()]
    return [*lines, f"{key}:", f"  file: {path}", *body, *keys]


def draft(given: Mapping[str, str], folder: Path) -> str:
    """Return the text of a setup in `folder`, for these files by their keys."""
    sections = [_OPENING + f"version: {VERSION}"]
    if "prices" not in given:
        sections.append(
            "# prices: FILE  # or, for the bundled oil and fuel prices, `example: true`"
        )
    for key, path in given.items():
        with naming(path):
            sections.append("\n".join(_section(key, given, folder)))
    return "\n\n".join(sections) + "\n"


def write_draft(path: str, given: Mapping[str, str]) -> None:
    """Write a draft, unless the name is taken."""
    text = draft(given, Path(path).parent)
    try:
        with Path(path).open("x", encoding="utf-8", errors="replace") as stream:
            stream.write(text)
    except FileExistsError:
        raise ForwardbuyError(f"{path} already exists. Choose another name.") from None
