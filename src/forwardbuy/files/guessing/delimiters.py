"""Find a text file's delimiter, from its dates and numbers or from a known heading."""

import csv
from collections.abc import Callable

from forwardbuy.files.cells import Cell, Grid, check_shape
from forwardbuy.files.dates import first_year, kind_of, spelling
from forwardbuy.files.numbers import number
from forwardbuy.files.text import DELIMITERS, records, split_rows

# In order of preference: beside dates, a comma or a space may also stand inside a cell.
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
        numbered = list(split_rows(text, delimiter, strict=True))
    except csv.Error:
        numbered = list(split_rows(text, delimiter, strict=False))
    return Grid([row for _, row in numbered], [line for line, _ in numbered], delimiter=delimiter)


def headed_grid(text: str, is_heading: Callable[[Cell], bool]) -> Grid | None:
    """Split text at the delimiter that gives a known heading the most neighbours, if any does.

    Rows are numbered as a spreadsheet shows them, and start at the headings.
    """
    grids = []
    # A lone heading fits them all. The comma comes first, so that a row with more cells is noticed.
    for delimiter in DELIMITERS:
        try:
            rows: list[list[Cell]] = [
                [cell.strip() for cell in cells] for _, cells in records(text, delimiter)
            ]
        except csv.Error:
            continue
        whole = Grid(rows, list(range(1, len(rows) + 1)), delimiter=delimiter)
        if grid := whole.from_headings(is_heading):
            grids.append(grid)
    return max(grids, key=lambda grid: len(grid.rows[0]), default=None)


def _score(sample: str, delimiter: str) -> tuple[int, int]:
    """Count the numbers beside or below a date; failing those, any dates and numbers."""
    paired = read = 0
    above: list[int] = []
    for _, cells in split_rows(sample, delimiter, strict=False):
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
    if not paired:
        return 0, read
    if delimiter in "\t;|,":
        return paired, 0
    # Splitting at spaces finds a year and a number in almost anything, so it must win clearly.
    return (paired * 2) // 5 + 1, 0
