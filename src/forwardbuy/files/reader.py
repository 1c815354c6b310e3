"""Read a price file by its mapping, or else by its content, whatever its name.

Without a mapping, `text` or `workbooks` make a grid of cells. In `guessing`, `reshaping`, `years`,
`dating` and `layout` find its series, as `replies` does in JSON and XML; `choosing` picks one, and
`continuing` joins its parts. Either way, `monthly` averages the `dates` and `numbers`.
"""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from forwardbuy.errors import ForwardbuyError, ForwardbuyWarning, printable
from forwardbuy.files.cells import (
    Cell,
    Column,
    Grid,
    UndatedError,
    check_shape,
)
from forwardbuy.files.dates import spelling
from forwardbuy.files.guessing.choosing import choose, summaries
from forwardbuy.files.guessing.delimiters import headed_grid, text_grid
from forwardbuy.files.guessing.layout import grid_columns
from forwardbuy.files.guessing.series import read_column
from forwardbuy.files.mapped_prices import MappedPrices
from forwardbuy.files.mapping import FileMapping
from forwardbuy.files.monthly import MonthlyPrices
from forwardbuy.files.numbers import number
from forwardbuy.files.opening import file_content, naming
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.replies import is_json, is_markup, json_columns, markup_columns
from forwardbuy.files.text import decode
from forwardbuy.files.workbooks import is_workbook, workbook_grids
from forwardbuy.packaged import EXAMPLE_PRICES

_NOTES = re.compile(r"contents|read ?me|notes?|description", re.IGNORECASE)


def headed_grids(
    content: bytes, encoding: str | None, is_heading: Callable[[Cell], bool]
) -> list[Grid]:
    """Return a text file, or each visible sheet, from its row of headings on, if it has one."""
    if is_workbook(content):
        sheets = [sheet for sheet in workbook_grids(content) if not sheet.hidden]
        grids = [sheet.from_headings(is_heading) for sheet in sheets]
    else:
        grids = [headed_grid(decode(content, encoding), is_heading)]
    return [grid for grid in grids if grid]


def find_columns(
    content: bytes, encoding: str | None = None, date_column: str | None = None
) -> list[Column]:
    """Return every series in a file: at least one."""
    if is_workbook(content):
        columns = _workbook_columns(workbook_grids(content), date_column)
    elif not (text := decode(content, encoding)).strip():
        raise ForwardbuyError("The file is empty. Get it again, or fill in dates and prices.")
    elif is_json(text):
        columns = json_columns(text)
    elif is_markup(text):
        columns = markup_columns(text)
    else:
        columns = grid_columns(text_grid(text), date_column)
    if not columns:
        raise ForwardbuyError(
            "No dates with prices beside them were found. The file needs a column of dates, such "
            "as 2012-01, and a column of numbers. A year-by-month table needs all twelve months, "
            "in order. In a workbook, formulas need saved results."
        )
    if date_column is not None and not columns[0].heading:
        raise ForwardbuyError("A JSON or XML reply has no columns. Leave out --date-column.")
    check_shape(max(len(column.dates) for column in columns), 0)
    return columns


def _workbook_columns(grids: list[Grid], date_column: str | None) -> list[Column]:
    """Return the series of the likeliest sheets. A sheet's fault matters only if none has any."""
    sheets, faults = [], []
    for grid in grids:
        try:
            if columns := grid_columns(grid, date_column):
                sheets.append((grid, columns))
        except UndatedError as fault:
            faults.append(fault)
    if faults and not sheets:
        raise faults[0]
    # Sheets of notes have a few dates too.
    shown = [
        columns for grid, columns in sheets if not (grid.hidden or _NOTES.fullmatch(grid.sheet))
    ]
    shown = shown or [columns for _, columns in sheets]
    histories = [columns for columns in shown if any(map(_has_history, columns))] or shown
    return [column for columns in histories for column in columns]


def _has_history(column: Column) -> bool:
    pairs = zip(column.dates, column.values, strict=True)
    return len({date for date, value in pairs if number(value) and spelling(date)}) > 3


def read_content(content: bytes, options: ReadOptions) -> MonthlyPrices:
    """Return the one series that `options` select."""
    return read_chosen(find_columns(content, options.encoding, options.date_column), options)


def read_chosen(columns: list[Column], options: ReadOptions) -> MonthlyPrices:
    """Return the one of a file's series that `options` select, without parsing the file again."""
    column, notices = choose(columns, options.series, options.pool)
    return read_column(replace(column, notices=[*notices, *column.notices]), options)


@contextmanager
def offering_a_mapping() -> Iterator[None]:
    """Add the way forward to a refusal of a price file that has no mapping."""
    try:
        yield
    except ForwardbuyError as error:
        offer = "Or say what its columns mean in a mapping, which `forwardbuy setup` drafts."
        joint = "\n" if "\n" in str(error) else " "
        error.args = (f"{error}{joint}{offer}",)
        raise


def read_file(source: str | Path | FileMapping, options: ReadOptions) -> MonthlyPrices:
    """Return the one series of a file that `options` select, as its mapping says if it has one."""
    with naming(str(source)):
        if isinstance(source, FileMapping):
            return MappedPrices(source, options).read(options.series)
        content = file_content(source)
        with offering_a_mapping():
            return read_content(content, options)


def series_in(source: str | FileMapping, options: ReadOptions) -> list[str]:
    """Describe each series of a file in one line."""
    with naming(str(source)):
        if isinstance(source, FileMapping):
            return [printable(name, 200) for name in MappedPrices(source, options).names]
        return summaries(find_columns(file_content(source), options.encoding, options.date_column))


def read_prices(
    path: str | Path,
    series: str | None = None,
    *,
    date_column: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    duplicates: str | None = None,
    encoding: str | None = None,
    pool: bool = False,
    weights: str | None = None,
) -> pd.Series:
    """Return a file's prices by month. The arguments are the options of `forwardbuy prices`.

    Each notice is issued as a `ForwardbuyWarning`, and each refusal raised as a `ForwardbuyError`.
    """
    options = ReadOptions(
        series, date_order, decimal, duplicates, encoding, pool, weights, date_column
    )
    return _read(path, options).prices


def read_quotes(path: str | Path, series: str | None = None, **options: Any) -> pd.Series:
    """Return a file's daily or weekly quotes by date. The options are those of `read_prices`."""
    monthly = _read(path, ReadOptions(series, **options))
    if monthly.quotes is None:
        raise ForwardbuyError(f"{path} has one price a month. Get the daily or weekly quotes.")
    return monthly.quotes


def _read(path: str | Path, options: ReadOptions) -> MonthlyPrices:
    monthly = read_file(path, options)
    for notice in monthly.notices:
        warnings.warn(notice, ForwardbuyWarning, stacklevel=3)
    return monthly


def example_prices() -> pd.Series:
    """Return EIA's monthly WTI crude oil prices for 1986-01..2022-09, in USD per barrel."""
    return read_prices(EXAMPLE_PRICES)
