"""What an xlsx sheet says of its cells besides their values: errors, and per cent formats."""

import io
import re
import zipfile
from dataclasses import dataclass, field
from typing import Any

from defusedxml import ElementTree
from xlsxwriter.utility import xl_cell_to_rowcol

from forwardbuy.files.cells import Grid

_BUILT_IN_PERCENT_FORMATS = {"9", "10"}
# A per cent sign in quotation marks or after a backslash is only printed, and scales nothing.
_LITERAL_TEXT = re.compile(r'"[^"]*"|\\.|\[[^]]*]')


class Percentage(float):
    """A number that is shown in per cent: Percentage(0.02) is shown as 2%."""


@dataclass(frozen=True)
class CellMarks:
    """By row, the address of a `broken` cell, and the `percentages` by their column.

    A broken cell holds an error or a formula with no result, and would read as empty. A grid
    starts at the `first_column` that holds anything.
    """

    broken: dict[int, str] = field(default_factory=dict)
    percentages: dict[int, dict[int, float]] = field(default_factory=dict)
    first_column: int = 0


def _sheet_cells(package: zipfile.ZipFile, sheet: str) -> list[Any]:
    book = ElementTree.fromstring(package.read("xl/workbook.xml"))
    links = ElementTree.fromstring(package.read("xl/_rels/workbook.xml.rels"))
    entry = next(each for each in book.iterfind(".//{*}sheet") if each.get("name") == sheet)
    link = next(value for key, value in entry.items() if key.endswith("}id"))
    target = next(each.get("Target") for each in links if each.get("Id") == link)
    root = ElementTree.fromstring(package.read(f"xl/{target.removeprefix('/xl/')}"))
    return list(root.iterfind(".//{*}c"))


def _percent_styles(package: zipfile.ZipFile) -> set[int]:
    if "xl/styles.xml" not in package.namelist():
        return set()
    styles = ElementTree.fromstring(package.read("xl/styles.xml"))
    formats = _BUILT_IN_PERCENT_FORMATS | {
        each.get("numFmtId")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
        if "%" in _LITERAL_TEXT.sub("", each.get("formatCode", ""))
    }
    used = styles.iterfind("{*}cellXfs/{*}xf")
    return {number for number, style in enumerate(used) if style.get("numFmtId") in formats}


def cell_marks(content: bytes, sheet: str) -> CellMarks:
    """Return the marks on one sheet's cells. Any other kind of file has none."""
    if not content.startswith(b"PK") or not zipfile.is_zipfile(io.BytesIO(content)):
        return CellMarks()
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        cells, percent_styles = _sheet_cells(package, sheet), _percent_styles(package)
    broken: dict[int, str] = {}
    percentages: dict[int, dict[int, float]] = {}
    filled_columns = set()
    for cell in cells:
        if not (address := re.fullmatch(r"([A-Z]+)(\d+)", cell.get("r", ""))):
            continue
        row, column, value = (
            int(address[2]),
            xl_cell_to_rowcol(address[0])[1],
            cell.findtext("{*}v"),
        )
        has_no_result = cell.find("{*}f") is not None and not value and cell.get("t") != "str"
        if cell.get("t") == "e" or has_no_result:
            broken[row] = address[0]
        elif value and cell.get("t", "n") == "n" and int(cell.get("s", 0)) in percent_styles:
            percentages.setdefault(row, {})[column] = float(value)
        if value or cell.find("{*}is") is not None:
            filled_columns.add(column)
    return CellMarks(broken, percentages, min(filled_columns, default=0))


def mark_percentages(grid: Grid, marks: CellMarks) -> None:
    """Turn the grid's numbers that are shown in per cent into `Percentage`s."""
    for number, row in zip(grid.numbers, grid.rows, strict=True):
        for column, value in marks.percentages.get(number, {}).items():
            place = column - marks.first_column
            if row[place : place + 1] == [value]:
                row[place] = Percentage(value)
