"""Excel workbooks in which numbers are numbers, and text is never a formula or a link."""

import io
import math
from collections.abc import Mapping
from datetime import datetime
from numbers import Real
from pathlib import Path

import pandas as pd
import xlsxwriter

from forwardbuy.atomic import write_atomically

_WIDEST = 60  # characters; longer text wraps


def _width(column: pd.Series) -> int:
    if pd.api.types.is_float_dtype(column):
        return len(f"{column.abs().max():,.4f}") + 1
    return max((len(str(value)) for value in column), default=0)


def write_workbook(
    sheets: Mapping[str, pd.DataFrame],
    path: str | Path,
    formats: Mapping[str, str] | None = None,
    widths: Mapping[str, float] | None = None,
) -> None:
    """Write each table to a sheet, without its index and under frozen headings.

    `formats` gives Excel's number formats by column, and `widths` overrides the fitted widths.
    Missing values are left blank, and whatever is not a finite number is written as text.
    """
    with xlsxwriter.Workbook(stream := io.BytesIO(), {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # Equal tables give equal bytes.
        for title, table in sheets.items():
            sheet = book.add_worksheet(title)
            sheet.freeze_panes(1, 0)
            for place, (name, column) in enumerate(table.items()):
                fitted = min(max(_width(column), len(str(name))) + 2, _WIDEST)
                width = (widths or {}).get(name, fitted)
                sheet.set_column(place, place, width)
                side = "right" if pd.api.types.is_numeric_dtype(column) else "left"
                heading = book.add_format({"bold": True, "bottom": 1, "align": side})
                sheet.write_string(0, place, str(name), heading)
                number = (formats or {}).get(name, "General")
                style = book.add_format(
                    {"num_format": number, "text_wrap": _width(column) > width, "valign": "top"}
                )
                for row, value in enumerate(column, 1):
                    if isinstance(value, bool):
                        sheet.write_boolean(row, place, value, style)
                    elif isinstance(value, Real) and math.isfinite(value):
                        sheet.write_number(row, place, value, style)
                    elif not pd.isna(value):
                        sheet.write_string(row, place, str(value), style)
    write_atomically(path, stream.getvalue())
