"""Excel workbooks in which numbers are numbers, and text is never a formula."""

import io
import math
import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from numbers import Real
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from forwardbuy.files.integrity import write_atomically

MONEY = "#,##0.00"

_WIDEST_UPRIGHT = 135  # characters; a wider sheet is printed on its side
_WIDEST = 60  # characters; longer text wraps
_LINE, _TALLEST = 15, 409  # points
_HEADING = {"bold": True, "bottom": 1, "bg_color": "#F0F0EE"}
_BODY = {"valign": "top", "bottom": 1, "bottom_color": "#DDDDDD"}
_TOTAL = {"valign": "top", "bold": True, "top": 1}
_TITLE = {"valign": "top", "bold": True, "font_size": 14}


@dataclass(frozen=True)
class Sheet:
    """A table with its own number formats (one for a column, or one for each of its rows).

    The last `total_rows` are set off. A `title` goes above and `notes` below, and `frozen` columns
    stay in view. With `most_pages`, the print shrinks if it would take more. The workbook opens
    on its first sheet, or on the one that `opens_first`. A filter leaves out the totals.
    """

    table: pd.DataFrame
    formats: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    notes: Sequence[str] = ()
    total_rows: int = 0
    frozen: int = 0
    title: str = ""
    most_pages: int = 0
    opens_first: bool = False
    has_filter: bool = False


def _width(column: pd.Series, formats: Sequence[str]) -> int:
    if pd.api.types.is_float_dtype(column):
        decimals = max((len(number.partition(".")[2]) for number in formats), default=0)
        decimals = 4 if "General" in formats else decimals
        return len(f"{column.abs().max():,.{decimals}f}") + 2
    return max((len(str(value)) for value in column), default=0)


def _write_cell(page: Any, row: int, place: int, value: Any, style: Any) -> None:
    if isinstance(value, bool):
        page.write_boolean(row, place, value, style)
    elif isinstance(value, Real) and math.isfinite(value):
        page.write_number(row, place, value, style)
    elif pd.isna(value) or not (text := str(value)):
        page.write_blank(row, place, None, style)
    elif text.startswith("<r>"):  # Older XlsxWriters take such a string for their own XML.
        page.write_rich_string(row, place, text[0], text[1], text[2:], style)
    else:
        page.write_string(row, place, text, style)


def _height(value: object, width: float) -> int:
    """Return a cell's height in points. Not every spreadsheet fits rows to wrapped text."""
    if not isinstance(value, str) or len(value) <= width:
        return _LINE
    return min(_LINE * len(textwrap.wrap(value, max(int(width), 1)) or [""]), _TALLEST)


def _write_sheet(
    page: Any, sheet: Sheet, widths: Mapping[str, float], style: Callable[..., Any]
) -> None:
    count, across, after_number = len(sheet.table), 0.0, False
    top = 1 if sheet.title else 0
    heights = [_LINE] * (count + 1)
    for place, (name, column) in enumerate(sheet.table.items()):
        is_number = pd.api.types.is_numeric_dtype(column)
        # Text is indented after a column of numbers, or the two would run together.
        indent = 1 if after_number and not is_number else 0
        padding = 2 + 2 * indent
        given = sheet.formats.get(name, "General")
        numbers = [given] * count if isinstance(given, str) else given
        longest_word = max(map(len, str(name).split()), default=0)
        width = widths.get(
            name, min(max(_width(column, numbers), longest_word + 1) + padding, _WIDEST)
        )
        page.set_column(place, place, width)
        cells = zip([str(name), *column], ["General", *numbers], strict=True)
        for row, (value, number) in enumerate(cells):
            look = _TOTAL if row > count - sheet.total_rows else _BODY
            if row == 0:
                look = _HEADING
            side = "right" if is_number else "left"
            cell = style(num_format=number, align=side, indent=indent, text_wrap=True, **look)
            _write_cell(page, top + row, place, value, cell)
            heights[row] = max(heights[row], _height(value, width - padding))
        across, after_number = across + width, is_number
    heights.append(_LINE)
    for row, note in enumerate(sheet.notes, top + count + 2):
        grey = style(text_wrap=True, valign="top", font_color="#555555")
        _write_across(page, sheet, row, note, grey)
        heights.append(_height(note, across))
    if sheet.title:
        _write_across(page, sheet, 0, sheet.title, style(text_wrap=True, **_TITLE))
        heights.insert(0, min(2 * _height(sheet.title, 0.7 * across), _TALLEST))
    for row, height in enumerate(heights):
        if height > _LINE:
            page.set_row(row, height)
    if sheet.has_filter:
        page.autofilter(top, 0, top + count - sheet.total_rows, sheet.table.shape[1] - 1)
    if sheet.opens_first:
        page.activate()
    page.freeze_panes(top + 1, sheet.frozen)
    _set_up_print(page, across, top, sheet.most_pages)


def _write_across(page: Any, sheet: Sheet, row: int, text: str, style: Any) -> None:
    page.merge_range(row, 0, row, sheet.table.shape[1] - 1, "", style)
    _write_cell(page, row, 0, text, style)


def _set_up_print(page: Any, width: float, heading_row: int, most_pages: int) -> None:
    page.set_margins(left=0.4, right=0.4, top=0.5)
    if width > _WIDEST_UPRIGHT:
        page.set_landscape()
    page.fit_to_pages(1, most_pages)
    page.repeat_rows(0, heading_row)
    # The sheet's name is given by its code, &A, so an ampersand in it stays text.
    page.set_footer("&L&A&RPage &P")
    page.set_start_page(1)  # A sheet may be sent without the others.


def write_workbook(
    sheets: Mapping[str, pd.DataFrame | Sheet],
    path: str | Path,
    formats: Mapping[str, str] | None = None,
    widths: Mapping[str, float] | None = None,
) -> None:
    """Write each table to a sheet, without its index, under frozen headings and one page wide.

    `formats` gives Excel's number formats by column for plain tables, and `widths` overrides the
    fitted widths. Missing values are left blank, and whatever is not a finite number is text.
    """
    with xlsxwriter.Workbook(stream := io.BytesIO(), {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # Equal tables give equal bytes.
        style = cache(lambda **properties: book.add_format(properties))
        for title, given in sheets.items():
            sheet = given if isinstance(given, Sheet) else Sheet(given, formats or {})
            _write_sheet(book.add_worksheet(title), sheet, widths or {}, style)
    write_atomically(path, stream.getvalue())
