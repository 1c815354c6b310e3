"""From an xls or xlsx workbook to a grid for each sheet."""

import datetime
import io
import re
import zipfile
from dataclasses import replace

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Cell, Grid, check_bytes, check_shape
from forwardbuy.files.text import SAVE_AS

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_XLSX_1904 = re.compile(rb"\bdate1904\s*=\s*[\"'](?:1|true)[\"']")
# In an xls file, the record of the date system, set to 1904, and the start of the next record.
_XLS_1904 = b"\x22\x00\x02\x00\x01\x00\x0e\x00\x02\x00"
_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s[^<>]*?\br=[\"']([A-Za-z]+)(\d+)[\"'][^<>]*(?<!/)>(?!</)")


def is_workbook(content: bytes) -> bool:
    """Tell a workbook by its first bytes."""
    return content.startswith((_ZIP, _COMPOUND))


def workbook_grids(content: bytes) -> list[Grid]:
    """Return every worksheet's values; a formula gives the result that was saved with it."""
    try:
        if content.startswith(_ZIP):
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
        margin = sheet.start[1] if sheet.start else 0
        for (top, left), (_, right) in sheet.merged_cell_ranges or []:
            if right > left >= margin:
                span = range(left - margin, min(right - margin + 1, sheet.width))
                grid.merged.setdefault(top + 1, []).append(span)
        grids.append(grid)
    return grids


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.datetime):
        return value.date()
    if isinstance(value, datetime.date):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value).strip()
