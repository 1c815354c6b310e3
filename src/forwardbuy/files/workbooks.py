"""From an xls or xlsx workbook to a grid for each sheet.

calamine reads the values, fast and from both kinds of file. It tells nothing of formats and
formulas, so where they matter, `with_formats` asks openpyxl.
"""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Collection, Iterator
from contextlib import closing
from dataclasses import replace
from typing import Any

from defusedxml import ElementTree
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import SAVE_AS, Cell, Grid, Percentage, check_bytes, check_shape

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_XLSX_1904 = re.compile(rb"\bdate1904\s*=\s*[\"'](?:1|true)[\"']")
# In an xls file, the record of the date system, set to 1904, and the start of the next record.
_XLS_1904 = b"\x22\x00\x02\x00\x01\x00\x0e\x00\x02\x00"
_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s[^<>]*?\br=[\"']([A-Za-z]+)(\d+)[\"'][^<>]*(?<!/)>(?!</)")
_HIDDEN_ROW = re.compile(rb"<(?:\w+:)?row(?=[^<>]*\shidden=.(?:1|true))[^<>]*\sr=.(\d+)")
# A per cent sign in quotation marks or after a backslash is only printed, and scales nothing.
_LITERAL_TEXT = re.compile(r'"[^"]*"|\\.|\[[^]]*]')


def is_workbook(content: bytes) -> bool:
    """Tell a workbook by its first bytes."""
    return content.startswith((_ZIP, _COMPOUND))


def is_xlsx(content: bytes) -> bool:
    """Tell the newer kind of workbook, whose formats can be read."""
    return content.startswith(_ZIP)


def workbook_grids(content: bytes) -> list[Grid]:
    """Return every worksheet's values; a formula gives the result that was saved with it."""
    try:
        if is_xlsx(content):
            _check_package(content)
        grids = _grids(CalamineWorkbook.from_filelike(io.BytesIO(content)))
        counts_from_1904 = _counts_from_1904(content)
        return [replace(grid, counts_from_1904=counts_from_1904) for grid in grids]
    except (ForwardbuyError, KeyboardInterrupt):
        raise
    except BaseException:  # calamine's panics are not Exceptions.
        raise ForwardbuyError(
            "The workbook cannot be opened: it is damaged, cut short or protected by a password. "
            "Get it again, or save it without a password."
        ) from None


def _counts_from_1904(content: bytes) -> bool:
    """Tell whether a workbook's day numbers start in 1904, which calamine does not say."""
    if content.startswith(_COMPOUND):
        return _XLS_1904 in content
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        return bool(_XLSX_1904.search(package.read("xl/workbook.xml")))


def _check_package(content: bytes) -> None:
    """Apply the limits before calamine lays out a cell for every blank between two values."""
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        check_bytes(sum(member.file_size for member in package.infolist()), unpacked=True)
        if "xl/workbook.xml" not in package.namelist():
            raise ForwardbuyError(f"This is a zip archive, but not an xlsx workbook. {SAVE_AS}")
        total = 0
        for name in package.namelist():
            if name.endswith(".xml"):
                letters, height = set(), 0
                for match in _FILLED_CELL.finditer(package.read(name)):
                    letters.add(match[1].upper())
                    height = max(height, int(match[2]))
                total += height * max(map(_column_number, letters), default=0)
                check_shape(height, total)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1]))


def _grids(book: CalamineWorkbook) -> list[Grid]:
    grids, total = [], 0
    for metadata in book.sheets_metadata:
        if metadata.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(metadata.name)
        total += sheet.height * sheet.width
        check_shape(sheet.height, total)
        grid = Grid([], [], metadata.name, hidden=metadata.visible != SheetVisibleEnum.Visible)
        first = sheet.start[0] + 1 if sheet.start else 1
        for row_number, cells in enumerate(sheet.to_python(), start=first):
            row = [_cell(cell) for cell in cells]
            while row and row[-1] == "":
                row.pop()
            if row:
                grid.rows.append(row)
                grid.numbers.append(row_number)
        grid.margin = margin = sheet.start[1] if sheet.start else 0
        for (top, left), (_, right) in sheet.merged_cell_ranges or []:
            if right > left >= margin:
                span = range(left - margin, min(right - margin + 1, sheet.width))
                grid.merged.setdefault(top + 1, []).append(span)
        grids.append(grid)
    return grids


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date()
    if isinstance(value, datetime.date):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value).strip()


def with_formats(grid: Grid, content: bytes, places: Collection[int] | None = None) -> Grid | None:
    """Return a sheet of an xlsx workbook with its `Percentage`s and its `broken` cells marked.

    Only the columns at `places` are looked at, if those are given.
    Return None if openpyxl, which is stricter than calamine, cannot read the workbook.
    """
    try:
        with warnings.catch_warnings(action="ignore"):  # Of parts that it would not save again.
            content = _without_decoration(content)
            results = list(_sheet_cells(content, grid, data_only=True))
            entries = list(_sheet_cells(content, grid, data_only=False))
    except Exception:  # It has no error of its own for a part that it does not know.
        return None
    rows = {number: list(row) for number, row in zip(grid.numbers, grid.rows, strict=True)}
    broken = {}
    for result, entry in zip(results, entries, strict=True):
        if entry.row not in rows:
            continue
        row, position = rows[entry.row], entry.column - 1 - grid.margin
        if places is not None and position not in places:
            continue
        cell = row[position] if 0 <= position < len(row) else ""
        # A formula whose result is an empty text has no value either, but keeps its type.
        is_unsaved = entry.data_type == "f" and result.value is None and result.data_type != "str"
        if cell == "" and (result.data_type == "e" or is_unsaved):
            broken[entry.row] = entry.column_letter
        elif isinstance(cell, float) and _is_shown_in_per_cent(result):
            row[position] = Percentage(cell)
    return replace(grid, rows=list(rows.values()), broken=broken)


def hidden_rows(grid: Grid, content: bytes) -> set[int]:
    """Return the numbers of a sheet's hidden or filtered rows. Only an xlsx workbook tells."""
    if not is_xlsx(content):
        return set()
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        sheets = ElementTree.fromstring(package.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        links = {
            value
            for sheet in sheets
            for name, value in sheet.items()
            if sheet.get("name") == grid.sheet and name.endswith("}id")
        }
        relations = ElementTree.fromstring(package.read("xl/_rels/workbook.xml.rels"))
        targets = tuple(
            link.get("Target").lstrip("/") for link in relations if link.get("Id") in links
        )
        parts = [package.read(name) for name in package.namelist() if name.endswith(targets)]
    return {int(row) for part in parts for row in _HIDDEN_ROW.findall(part)}


def _without_decoration(content: bytes) -> bytes:
    """Return a workbook whose styles are only its number formats.

    Programs other than Excel often write a font or a fill that openpyxl refuses.
    """
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as package, zipfile.ZipFile(stream, "w") as copy:
        for name in package.namelist():
            part = package.read(name)
            if name == "xl/styles.xml":
                styles = ElementTree.fromstring(part)
                styles[:] = [*styles.iterfind("{*}numFmts"), *styles.iterfind("{*}cellXfs")]
                for style in styles.iterfind("{*}cellXfs/{*}xf"):
                    number_format = style.get("numFmtId", "0")
                    style.clear()
                    style.set("numFmtId", number_format)
                part = ElementTree.tostring(styles)
            copy.writestr(name, part)
    return stream.getvalue()


def _sheet_cells(content: bytes, grid: Grid, data_only: bool) -> Iterator[Any]:
    """Yield openpyxl's cells down to a grid's last row, with saved results or with formulas."""
    from openpyxl import load_workbook
    from openpyxl.cell.read_only import ReadOnlyCell

    book = load_workbook(io.BytesIO(content), read_only=True, data_only=data_only, keep_links=False)
    with closing(book):
        sheet = book[grid.sheet]
        sheet.reset_dimensions()  # Some programs state a sheet's size wrongly.
        for row in sheet.iter_rows(max_row=grid.numbers[-1]):
            yield from (cell for cell in row if isinstance(cell, ReadOnlyCell))


def _is_shown_in_per_cent(cell: Any) -> bool:
    try:
        return "%" in _LITERAL_TEXT.sub("", cell.number_format or "")
    except IndexError:  # It names a style that the workbook lacks.
        return False
