"""Bring other arrangements of a sheet to the usual one: one table, with a column of dates."""

import re
from dataclasses import replace
from itertools import zip_longest

from forwardbuy.files.cells import TOTAL, Cell, Grid, cell_text, check_shape, plain_name, total_of
from forwardbuy.files.dates import first_year, kind_of, month_number, spelling
from forwardbuy.files.numbers import number

HEAD_ROWS = 60
_COUNTED = re.compile(r"(.+) \((\d+)\)")
_LINE_FIELD = re.compile(r"[\w ]+[ _]lines?/", re.IGNORECASE)
_NOTE = re.compile(rf"\W*(?:sources?|notes?|{TOTAL.pattern}|printed)\b", re.IGNORECASE)
_PAGING = {"page", "of", "continued", "cont", "year", "fy", "q", "quarter"}


def transposed(grid: Grid) -> Grid | None:
    """Turn a sheet whose dates run along a row."""

    def dates_in(row: list[Cell]) -> int:
        return sum(kind_of(cell) in ("date", "quarterly") for cell in row)

    counts = [dates_in(row) for row in grid.rows[:HEAD_ROWS]]
    top = counts.index(max(counts))
    following = grid.rows[top + 1 : top + 4]
    if counts[top] < 3 or any(dates_in(row) > counts[top] / 2 for row in following):
        return None
    if all(first_year(cell) for cell in grid.rows[top] if kind_of(cell) in ("date", "quarterly")):
        return None  # 2009/10, 2010/11 and 2011/12 are years.
    return turned(grid, top)


def turned(grid: Grid, top: int) -> Grid:
    """Return the columns as rows, from the row `top` down."""
    width = max(map(len, grid.rows))
    check_shape(width, width * len(grid.rows))
    rows = [list(cells) for cells in zip_longest(*grid.rows[top:], fillvalue="")]
    numbers = list(range(1, width + 1))
    return replace(grid, rows=rows, numbers=numbers, row_word="column", merged={})


def flattened(grid: Grid) -> Grid:
    """Return a grid in which every row names its section and its order."""
    grid = _with_orders(grid)
    # A column headed as a name always splits the series; groups do so only on evidence.
    grid = _with_sections(grid, _totalled_sections(grid.rows), "Section name")
    return _with_sections(grid, _counted_groups(grid.rows), "Group")


def _with_orders(grid: Grid) -> Grid:
    """Repeat an order's cells on its further lines, which fill only `Order Lines/...` columns."""
    header = grid.rows[0]
    of_order = [at for at, cell in enumerate(header) if not _LINE_FIELD.match(cell_text(cell))]
    if len(of_order) == len(header):
        return grid
    rows = [header]
    for given in grid.rows[1:]:
        row: list[Cell] = [*given, *[""] * (len(header) - len(given))]
        if len(rows) > 1 and all(row[at] == "" for at in of_order):
            for at in of_order:
                row[at] = rows[-1][at]
        rows.append(row)
    return replace(grid, rows=rows)


def _with_sections(grid: Grid, sections: dict[int, tuple[str, int]], heading: str) -> Grid:
    """Name each row's section in a new first column. `sections` maps starts to names and ends."""
    above = grid.rows[: min(sections, default=0)]
    header = max((at for at, row in enumerate(above) if len(row) > 1), default=None)
    if header is None:
        return grid
    rows: list[list[Cell]] = []
    numbers = []
    enclosing: list[tuple[str, int]] = []
    for position, (row, row_number) in enumerate(zip(grid.rows, grid.numbers, strict=True)):
        while enclosing and enclosing[-1][1] <= position:
            enclosing.pop()
        if position in sections:
            enclosing.append(sections[position])
            continue
        label = heading if position == header else ": ".join(name for name, _ in enclosing)
        rows.append([label, *row] if len(row) > 1 else row)
        numbers.append(row_number)
    merged = {
        row_number: [range(span.start + 1, span.stop + 1) for span in spans]
        for row_number, spans in grid.merged.items()
    }
    return replace(grid, rows=rows, numbers=numbers, merged=merged)


def _totalled_sections(rows: list[list[Cell]]) -> dict[int, tuple[str, int]]:
    """Find the rows between a lone `Flour` and `Total for Flour`. A period is no section."""
    opened: dict[str, tuple[str, int]] = {}
    sections = {}
    for position, row in enumerate(rows):
        first = next((cell for cell in row if cell != ""), "")
        totalled = total_of(first) or plain_name(first).partition("total ")[2]
        if totalled in opened:
            name, start = opened.pop(totalled)
            sections[start] = (name, position)
        elif row.count("") == len(row) - 1 and not (spelling(first) or month_number(first)):
            opened[plain_name(first)] = (cell_text(first), position)
    return sections


def _counted_groups(rows: list[list[Cell]]) -> dict[int, tuple[str, int]]:
    """Find the six rows below `Flour (6)` and its sums, if every such count is right."""
    starts = {}
    members: list[int] = []
    for position, row in enumerate(rows):
        counted = _COUNTED.fullmatch(cell_text(row[0])) if row else None
        if counted and all(cell == "" or isinstance(cell, float) for cell in row[1:]):
            starts[position] = (counted[1], len(members) + int(counted[2]))
        else:
            members.append(position)
    groups = {}
    for position, (name, count) in starts.items():
        end = members[count - 1] + 1 if 0 < count <= len(members) else 0
        if end <= position or not (end in starts or end == len(rows)):
            return {}
        groups[position] = (name, end)
    return groups


def stacked_tables(grid: Grid) -> list[Grid]:
    """Split a grid where its heading comes again, with a new title or other column names."""
    rows = grid.rows
    is_data = [len(row) > 1 and any(number(c) or spelling(c) for c in row) for row in rows]
    headers = [
        at for at in range(len(rows) - 1) if is_data[at + 1] and not is_data[at] and rows[at][1:]
    ]
    # Only the heading of the dates need come again. Section rows and titles do not repeat it.
    corners = [rows[at][0] for at in headers]
    corner = next((c for c in corners[:10] if c != "" and corners.count(c) > 1), None)
    starts: list[int] = []
    known: set[str] = set()
    for header in (at for at in headers if rows[at][0] == corner):
        top = header
        while top and not is_data[top - 1] and not _is_note(rows[top - 1], bool(starts)):
            top -= 1
        lines = {_wording(row) for row in rows[top:header]} - {""}
        lines.add(str(rows[header]).casefold())
        if not lines <= known:
            starts.append(top if starts else 0)
            known = lines
    if len(starts) < 2:
        return [grid]
    return [
        replace(grid, rows=rows[start:end], numbers=grid.numbers[start:end])
        for start, end in zip(starts, [*starts[1:], len(rows)], strict=True)
    ]


def _is_note(row: list[Cell], follows_table: bool) -> bool:
    return follows_table and bool(row and _NOTE.match(cell_text(row[0])))


def _wording(row: list[Cell]) -> str:
    """Return a title without the page or the period, which change within one table."""
    text = " ".join(map(cell_text, row)).casefold()
    text = re.sub(r"\b(?:page|of|q) ?\d+|(?<!\d)(?:19|20)\d\d(?:[-/.]\d\d?)*(?!\d)", " ", text)
    words = re.findall(r"\w+", text)
    return " ".join(w for w in words if w not in _PAGING and (w.isdigit() or not month_number(w)))
