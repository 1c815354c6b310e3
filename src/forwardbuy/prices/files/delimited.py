"""From text to a grid of cells, whatever separates them."""

import csv
import io
import re
from collections.abc import Iterator

from forwardbuy.errors import ForwardbuyError
from forwardbuy.prices.files.cells import Cell, Grid
from forwardbuy.prices.files.limits import check_shape
from forwardbuy.prices.files.numbers import number
from forwardbuy.prices.files.reshaping import first_year, kind_of
from forwardbuy.prices.files.spellings import spelling

# In order of preference: a comma or a space may also stand inside a number or a date.
_DELIMITERS = ("\t", ";", "|", ",", "spaces", "last space", " ")


def text_grid(text: str) -> Grid:
    """Split text at the delimiter that puts a date and a number in the most rows."""
    check_shape(text.count("\n"), 0)
    lines = text.split("\n")
    ends = lines if len(lines) <= 400 else lines[:300] + lines[-100:]
    sample = "\n".join(line[:5000] for line in ends)
    delimiter = max(_DELIMITERS, key=lambda candidate: _score(sample, candidate))
    check_shape(0, text.count(delimiter if len(delimiter) == 1 else " "))
    try:
        numbered = list(_rows(text, delimiter, strict=True))
    except csv.Error:
        numbered = list(_rows(text, delimiter, strict=False))
    return Grid([row for _, row in numbered], [line for line, _ in numbered], delimiter=delimiter)


def _score(sample: str, delimiter: str) -> tuple[int, int]:
    """Count the numbers beside or below a date; failing those, any dates and numbers."""
    paired = read = 0
    above: list[int] = []
    for _, cells in _rows(sample, delimiter, strict=False):
        row = cells[:60]
        dates = [at for at, cell in enumerate(row) if spelling(cell) or first_year(cell)]
        numbers = {at for at, cell in enumerate(row) if number(cell)}
        understood = len(numbers.union(dates))
        if len(row) < 2 or (delimiter == " " and 3 * understood < len(row)):  # Prose.
            continue
        read += understood
        paired += len(numbers.intersection(above)) or bool(dates and numbers - {dates[0]})
        if len(along := [at for at in dates if kind_of(row[at]) == "date"]) > 2:
            above = along
    # Splitting at spaces finds a year and a number in almost anything, so it must win clearly.
    return (paired if delimiter in "\t;|," else (paired * 2) // 5 + bool(paired)), read * (
        not paired
    )


def _rows(text: str, delimiter: str, strict: bool) -> Iterator[tuple[int, list[Cell]]]:
    """Yield the filled rows. Unless `strict`, an unclosed quote ends with its line."""
    if strict and len(delimiter) == 1:
        reader = csv.reader(
            io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True
        )
        start = 1
        for cells in reader:
            if any("\n" in cell and _swallowed_rows(cell, delimiter) for cell in cells):
                raise csv.Error
            if any(row := _trimmed(cells)):
                yield start, row
            start = reader.line_num + 1
        return
    for line_number, line in enumerate(text.split("\n"), start=1):
        if any(row := _trimmed(_split(line, delimiter, line_number))):
            yield line_number, row


def _swallowed_rows(cell: str, delimiter: str) -> bool:
    """Tell whether two stray quotes have enclosed rows of data."""
    lines = cell.split("\n")[1:]
    return any(delimiter in line and spelling(line.split(delimiter)[0]) for line in lines)


def _split(line: str, delimiter: str, line_number: int) -> list[str]:
    if delimiter == "spaces":
        return re.split(r"\s{2,}", line.strip())
    if delimiter == "last space":
        cells = line.rsplit(maxsplit=1)
        return cells if len(cells) < 2 or spelling(cells[0]) or not number(cells[1]) else [line]
    try:
        return next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        raise ForwardbuyError(
            f"Row {line_number} has a cell of over {csv.field_size_limit():,} characters. "
            "Remove it, or check that this is a table of prices."
        ) from None


def _trimmed(cells: list[str]) -> list[Cell]:
    # ="2012-01" is how some exports keep Excel from converting a cell.
    row: list[Cell] = [
        cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell
        for cell in map(str.strip, cells)
    ]
    while row and row[-1] == "":
        row.pop()
    return row
