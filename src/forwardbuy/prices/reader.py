"""Read one series from a provider's file, known by its content."""

import csv
import datetime
import io
import re

import pandas as pd
from defusedxml import ElementTree
from python_calamine import CalamineError, CalamineWorkbook


def read_series(content: bytes, code: str) -> pd.Series | None:
    """Return the monthly series with this code, or None if the file has none."""
    if content.lstrip().startswith(b"<?xml"):
        grids = [
            [
                ["", series.get("INDICATOR")],
                *([o.get("TIME_PERIOD"), o.get("OBS_VALUE")] for o in series),
            ]
            for series in ElementTree.fromstring(content).iter("Series")
        ]
    else:
        try:
            book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            grids = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
        except CalamineError:
            grids = [list(csv.reader(content.decode("utf-8-sig", "replace").splitlines()))]
    for rows in grids:
        for column in (row.index(code) for row in rows[:20] if code in row[1:]):
            values = {
                month: float(row[column])
                for row in rows
                if (month := _month(row[0])) and row[column] not in ("", ".", None)
            }
            if values:
                return pd.Series(values).sort_index()
    return None


def _month(cell: object) -> pd.Period | None:
    if isinstance(cell, datetime.date):
        return pd.Period(cell, "M")
    match = re.fullmatch(r"(\d{4})(?:-M?|M)(\d\d?)(?:-01)?", str(cell))
    return pd.Period(year=int(match[1]), month=int(match[2]), freq="M") if match else None
